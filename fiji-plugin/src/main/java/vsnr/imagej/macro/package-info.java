/** Reads and writes the options of macros. Internal. */
package vsnr.imagej.macro;

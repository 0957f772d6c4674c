/** Takes ImageJ's images apart for the library, and puts results together again. Internal. */
package vsnr.imagej.stack;

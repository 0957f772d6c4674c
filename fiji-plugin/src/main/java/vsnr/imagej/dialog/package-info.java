/** The windows. Internal; nothing here is loaded when a macro runs. */
package vsnr.imagej.dialog;

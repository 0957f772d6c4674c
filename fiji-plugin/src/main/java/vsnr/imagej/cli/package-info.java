/** The plugin from a shell, without a display. Internal. */
package vsnr.imagej.cli;

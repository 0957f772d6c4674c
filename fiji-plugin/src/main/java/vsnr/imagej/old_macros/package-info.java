/** The older plugins' commands. Internal. ImageJ reports a missing class only if its name has an underscore. */
package vsnr.imagej.old_macros;

/** The menu commands. Internal; their macro options are the public interface. */
package vsnr.imagej.commands;

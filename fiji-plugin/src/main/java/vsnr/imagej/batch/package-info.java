/** Cleans folders and stacks from disk to disk. Internal. */
package vsnr.imagej.batch;

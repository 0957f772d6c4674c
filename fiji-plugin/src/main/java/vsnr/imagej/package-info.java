/** VSNR on ImageJ's images, for scripts and other plugins. The packages below this one are internal. */
package vsnr.imagej;

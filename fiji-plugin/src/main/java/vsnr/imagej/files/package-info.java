/** Opens and saves images and settings, without dialogs and without half-written files. Internal. */
package vsnr.imagej.files;

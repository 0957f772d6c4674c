/** The only code that names JNA, so that it can be loaded beside a private copy of it. Internal. */
package vsnr.jna;

/** Finds, unpacks and opens the native library. Internal: it may change in any release. */
package vsnr.loader;

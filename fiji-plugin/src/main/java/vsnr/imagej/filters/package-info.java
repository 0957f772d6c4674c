/** What the plugin knows about each type of filter: its keys, its fields and the words for it. Internal. */
package vsnr.imagej.filters;

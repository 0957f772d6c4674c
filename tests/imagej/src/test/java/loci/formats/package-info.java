/**
 * A stand-in for Bio-Formats, which the tests cannot install. It has the methods that the plugin calls, as Bio-Formats
 * 8 declares them, and reads a made-up format. It shows nothing about the real readers.
 */
package loci.formats;

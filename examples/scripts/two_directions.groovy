// Removes stripes along both rows and columns from the current image, and shows the part that each filter took.
import ij.IJ
import vsnr.Filter
import vsnr.Options
import vsnr.imagej.Vsnr

def lines = Filter.gabor().withOption("length", "inf").withOption("width", 0.1)
def options = new Options().withFilter(lines.withOption("angle", 0)).withFilter(lines.withOption("angle", 90))

def parts = Vsnr.decompose(IJ.getImage(), options)
parts.components()[0].show()
parts.components()[1].show()
parts.image().show()
IJ.log("Solved in " + parts.reports()[0].iterations() + " iterations")

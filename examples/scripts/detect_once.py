"""Jython: finds the stripes in the current image, and cleans every open image with the same filters."""
from ij import IJ, WindowManager
from vsnr import Options
from vsnr.imagej import Vsnr

found = Vsnr.detect(IJ.getImage(), 1, Options()).options()
for stripes in found.filters():
    IJ.log("Found stripes at %.1f degrees" % stripes.number("angle"))

for image_id in WindowManager.getIDList():
    Vsnr.denoise(WindowManager.getImage(image_id), found.withOption("strength", 1.5)).show()

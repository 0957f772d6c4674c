// Cleans the current image with vertical stripes at several levels, and stacks the results for comparison.
source = getImageID();
levels = newArray(1, 4, 16, 64);
for (i = 0; i < levels.length; i++) {
    level = levels[i];
    selectImage(source);
    run("VSNR Denoise...", "angle=90 length=60 width=1 level=&level");
    rename("level " + level);
}
run("Images to Stack", "name=Levels title=[level ] use");

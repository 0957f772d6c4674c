// Finds the stripes in the current image and removes them, then shows what was removed.
title = getTitle();
run("VSNR Denoise...", "noise");
print("These settings made vsnr_" + title + ":");
print(Property.get("VSNR_settings"));

// Adds sparse streaks to a blank image, asks which prior suits them, and removes them with that prior.
newImage("blank", "32-bit black", 128, 128, 1);
run("Add...", "value=100");
streaks = "angle=0 length=8 width=1";
run("VSNR Simulate Noise...", streaks + " distribution=bernoulli gamma=0.002 sigma=10 seed=1");
run("VSNR Analyze...", streaks + " level=4 gamma=0.002 points=6");
prior = "l2";
if (getResult("berry_esseen") > 0.4)
    prior = "l1";
selectImage("noisy_blank");
run("VSNR Denoise...", streaks + " level=4 prior=" + prior);
print("With the " + prior + " prior, the standard deviation fell from 10 to " + getValue("StdDev"));

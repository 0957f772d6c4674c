// Cleans a folder whose files are the planes of one stack, into a folder "clean" inside it.
// Run it again after an interruption, and it goes on where it stopped.
input = getArgument();
if (input == "")
    input = getDirectory("Choose the folder of planes");
output = input + File.separator + "clean";
run("VSNR Batch...", "input=&input output=&output stack");

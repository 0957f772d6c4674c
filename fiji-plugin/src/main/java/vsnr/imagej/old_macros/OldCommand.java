package vsnr.imagej.old_macros;

import ij.IJ;
import ij.ImagePlus;
import ij.Macro;
import ij.io.OpenDialog;
import ij.plugin.Duplicator;
import ij.plugin.frame.Recorder;
import java.io.IOException;
import java.nio.file.Paths;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;
import vsnr.Options;
import vsnr.imagej.commands.Command;
import vsnr.imagej.files.SettingsFiles;
import vsnr.imagej.macro.Arguments;
import vsnr.imagej.stack.Outcome;
import vsnr.imagej.stack.Output;
import vsnr.imagej.stack.Request;
import vsnr.imagej.stack.Source;

/** One of the older plugins' commands, which take a parameter file and know no selection. */
public final class OldCommand extends Command {
    private Plugin plugin;

    private enum Plugin {
        GPU_2D("VSNR GPU 2D"), GPU_3D("VSNR GPU 3D"), MACRO_2D("VSNR_Macro_2D"), MACRO_3D("VSNR_Macro_3D");

        private final String command;

        Plugin(String command) {
            this.command = command;
        }
    }

    @Override
    public void run(String argument) {
        plugin = Plugin.valueOf(argument);
        super.run(argument);
    }

    @Override
    protected String name() {
        return plugin.command;
    }

    @Override
    protected void ask(ImagePlus image) {
        require(image);
        String path = new OpenDialog("Choose the parameter file").getPath();
        Recorder.resetCommandOptions();
        if (path != null) {
            accept(image, "where=[Text File (.txt)] " + Arguments.pair("choose", path));
        }
    }

    @Override
    protected void execute(ImagePlus image, String text) throws IOException {
        boolean gpu = plugin == Plugin.GPU_2D || plugin == Plugin.GPU_3D;
        boolean volume = plugin == Plugin.GPU_3D || plugin == Plugin.MACRO_3D;
        Options options = SettingsFiles.read(Paths.get(fileOf(text))).withOption("volume", volume)
            .withOption("offset", gpu ? 1 : 0);
        Set<Output> outputs = gpu ? EnumSet.noneOf(Output.class) : EnumSet.of(Output.FLOAT, Output.NOISE);
        // Only the GPU plugin knew the voxel spacing.
        Request request = new Request(options, outputs, Collections.emptyList(), !gpu);
        whileLocked(image, () -> {
            Outcome outcome = new Outcome(new Source(gpu ? image : currentPart(image, volume), null), request,
                PROGRESS);
            // A Log window would come between the windows that old macros close by their order.
            IJ.showStatus(String.join(" ", outcome.messages()));
            if (gpu) {
                outcome.result().show();
                return;
            }
            outcome.result().setTitle("Denoised Image");
            outcome.result().show();
            outcome.noise().setTitle("Noise");
            outcome.noise().show();
        });
    }

    /** Reads the options as ImageJ did for the old plugins, which let any other key pass. */
    private static String fileOf(String text) {
        String path = Macro.getValue(text, "choose", Macro.getValue(text, "path", ""));
        if (path.isEmpty()) {
            throw new IllegalArgumentException("choose is missing; name the parameter file, as in choose=[C:/p.txt]. "
                + "To set filters in a dialog, use VSNR Denoise");
        }
        return OpenDialog.lookupPathVariable(path);
    }

    /** The plane or the volume on display. */
    private static ImagePlus currentPart(ImagePlus image, boolean volume) {
        ImagePlus whole = image.createImagePlus();
        whole.setStack(image.getImageStack(), image.getNChannels(), image.getNSlices(), image.getNFrames());
        int c = image.getChannel();
        int z = image.getSlice();
        int t = image.getFrame();
        // A stack whose planes ImageJ took for frames was still one volume.
        if (volume && image.getNSlices() == 1) {
            ImagePlus part = new Duplicator().run(whole, c, c, 1, 1, 1, image.getNFrames());
            part.setDimensions(1, image.getNFrames(), 1);
            return part;
        }
        return new Duplicator().run(whole, c, c, volume ? 1 : z, volume ? image.getNSlices() : z, t, t);
    }
}

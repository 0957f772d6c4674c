package vsnr.imagej.stack;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import vsnr.Denoiser;
import vsnr.Options;
import vsnr.Report;
import vsnr.Suggestion;

/**
 * What a channel is judged by: the survey of all its planes, and the few that the library then wants in full. Of
 * several volumes, the middle one of those to clean speaks for all.
 */
final class Sample {
    private static final double SURVEY_SHARE = 0.5;

    private final Options options;
    private final double[] survey;
    private final Chunk chunk;

    /** Reads the planes one by one, so that a virtual stack stays on its disk. */
    Sample(Source source, int channel, Options options, DoubleConsumer progress) {
        this.options = options;
        int depth = Block.depthOf(source, options);
        int[] cleaned = IntStream.range(0, source.planes()).filter(source.marks()::cleans).toArray();
        int first = cleaned[cleaned.length / 2] / depth * depth;
        try (Denoiser denoiser = new Denoiser(options)) {
            DoubleStream.Builder numbers = DoubleStream.builder();
            for (int z = 0; z < depth; z++) {
                progress.accept(SURVEY_SHARE * z / depth);
                Chunk plane = source.read(channel, first + z, first + z + 1);
                DoubleStream.of(denoiser.survey(plane.pixels(), plane.mask())).forEach(numbers);
            }
            survey = numbers.build().toArray();
            int[] planes = IntStream.of(denoiser.sampleStack(survey)).map(plane -> first + plane).toArray();
            chunk = source.read(channel, planes, () -> progress.accept(SURVEY_SHARE));
        }
    }

    Report detect(DoubleConsumer progress) {
        try (Denoiser denoiser = denoiser(progress)) {
            return denoiser.detectStack(survey, chunk.pixels(), chunk.mask());
        }
    }

    List<Suggestion> suggest(DoubleConsumer progress) {
        try (Denoiser denoiser = denoiser(progress)) {
            return denoiser.suggestStack(survey, chunk.pixels(), chunk.mask());
        }
    }

    /** Text that changes when what the verdict rests on does. */
    String fingerprint() {
        return Arrays.hashCode(survey) + " " + chunk.fingerprint();
    }

    private Denoiser denoiser(DoubleConsumer progress) {
        Denoiser denoiser = new Denoiser(options);
        denoiser.setProgress(done -> progress.accept(SURVEY_SHARE + (1 - SURVEY_SHARE) * done));
        return denoiser;
    }
}

package vsnr.imagej.cli;

import ij.ImagePlus;
import ij.process.ByteProcessor;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import java.awt.Color;
import java.awt.Font;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import vsnr.Denoiser;
import vsnr.Filter;
import vsnr.Options;
import vsnr.PixelType;
import vsnr.Pixels;

/** A drawing of tissue under an electron microscope, with the curtains that an ion beam leaves. */
final class Sample {
    private static final int WIDTH = 512;
    private static final int HEIGHT = 448;
    private static final int GAP = 8;

    private final Random random = new Random(7);
    private final FloatProcessor scene = new FloatProcessor(WIDTH, HEIGHT);
    /** The distance from each pixel to the nearest membrane, so that organelles keep clear of them and each other. */
    private final FloatProcessor room = new FloatProcessor(WIDTH, HEIGHT);

    /** The grey at a point of an organelle, given its depth below the surface and its place along the long axis. */
    private interface Shading {
        double grey(double depth, double along);
    }

    private Sample() {
    }

    static ImagePlus striped() {
        Pixels clean = Pixels.of(WIDTH, HEIGHT, new Sample().draw().getPixels());
        Pixels striped = clean.blank(PixelType.UINT8);
        Filter curtains = Filter.gabor().withOption("length", 150).withOption("width", 0.9);
        try (Denoiser denoiser = new Denoiser(new Options().withFilter(curtains))) {
            denoiser.simulate(clean, "gaussian", 20, 1, 1, striped, null);
        }
        return new ImagePlus("sample.tif", new ByteProcessor(WIDTH, HEIGHT, (byte[]) striped.plane(0)));
    }

    static ImagePlus beforeAndAfter(ImagePlus before, ImagePlus after) {
        ImageProcessor picture = new ByteProcessor(2 * WIDTH + GAP, HEIGHT);
        picture.setColor(Color.white);
        picture.fill();
        picture.setFont(new Font(Font.SANS_SERIF, Font.BOLD, 18));
        picture.setAntialiasedText(true);
        ImagePlus[] halves = {before, after};
        for (int i = 0; i < halves.length; i++) {
            int left = i * (WIDTH + GAP);
            picture.insert(halves[i].getProcessor().convertToByte(false), left, 0);
            picture.drawString(i == 0 ? " Before " : " After ", left + 10, 34, Color.black);
        }
        return new ImagePlus("before-after", picture);
    }

    private FloatProcessor draw() {
        drawCells();
        FloatProcessor chromatin = texture(3);
        place(7, 34, 46, 1.2, (depth, along) -> depth < 1.6 || depth > 3.6 && depth < 5 ? 55 : 128);
        place(26, 9, 15, 2.1, (depth, along) -> depth < 1.6 ? 45 : 100 + 32 * Math.sin(along * 0.9));
        place(70, 5, 9, 1.1, (depth, along) -> depth < 1.5 ? 70 : 205);
        place(160, 2.2, 4, 1, (depth, along) -> 62);
        scene.blurGaussian(0.7);
        FloatProcessor shading = texture(30);
        FloatProcessor grain = texture(0.9);
        for (int i = 0; i < WIDTH * HEIGHT; i++) {
            float inNucleus = Math.abs(scene.getf(i) - 128) < 0.01 ? 1 : 0;
            scene.setf(i, scene.getf(i) + 5 * shading.getf(i) + 2.5f * grain.getf(i)
                - 17 * inNucleus * Math.max(0, chromatin.getf(i)));
        }
        return scene;
    }

    /** Voronoi cells on a gently warped plane, with a dark double membrane between them. */
    private void drawCells() {
        List<double[]> cells = new ArrayList<>();
        for (int i = 0; i < 20; i++) {
            cells.add(new double[] {(i % 5 + random.nextDouble() - 0.5 + i / 5 % 2 * 0.5) * WIDTH / 4,
                (i / 5 + 0.8 * random.nextDouble() - 0.4) * HEIGHT / 3, 150 + 30 * random.nextDouble()});
        }
        FloatProcessor warpX = texture(22);
        FloatProcessor warpY = texture(22);
        for (int i = 0; i < WIDTH * HEIGHT; i++) {
            double x = i % WIDTH + 7 * warpX.getf(i);
            double y = i / WIDTH + 7 * warpY.getf(i);
            double[] own = Collections.min(cells, Comparator.comparingDouble(cell -> squaredDistance(cell, x, y)));
            double toEdge = Double.MAX_VALUE;
            for (double[] cell : cells) {
                if (cell != own) {
                    toEdge = Math.min(toEdge, (squaredDistance(cell, x, y) - squaredDistance(own, x, y))
                        / (2 * Math.sqrt(squaredDistance(cell, own[0], own[1]))));
                }
            }
            scene.setf(i, (float) (toEdge < 0.9 ? 195 : toEdge < 2.8 ? 60 : own[2]));
            room.setf(i, (float) toEdge - 3);
        }
    }

    private static double squaredDistance(double[] cell, double x, double y) {
        return (x - cell[0]) * (x - cell[0]) + (y - cell[1]) * (y - cell[1]);
    }

    /** Draws up to {@code count} ellipses with a short radius between {@code least} and {@code most}. */
    private void place(int count, double least, double most, double elongation, Shading shading) {
        for (int tries = 0, placed = 0; placed < count && tries < 400 * count; tries++) {
            int x = random.nextInt(WIDTH);
            int y = random.nextInt(HEIGHT);
            double radius = least + (most - least) * random.nextDouble();
            if (room.getf(x, y) > radius * elongation) {
                drawEllipse(x, y, radius, elongation, shading);
                placed++;
            }
        }
    }

    private void drawEllipse(int centreX, int centreY, double radius, double elongation, Shading shading) {
        double angle = Math.PI * random.nextDouble();
        double cos = Math.cos(angle);
        double sin = Math.sin(angle);
        int reach = (int) (radius * elongation) + 50;
        for (int y = Math.max(0, centreY - reach); y < Math.min(HEIGHT, centreY + reach); y++) {
            for (int x = Math.max(0, centreX - reach); x < Math.min(WIDTH, centreX + reach); x++) {
                double along = (x - centreX) * cos + (y - centreY) * sin;
                double across = (y - centreY) * cos - (x - centreX) * sin;
                double depth = radius - Math.sqrt(along * along / (elongation * elongation) + across * across);
                if (depth > 0) {
                    scene.setf(x, y, (float) shading.grey(depth, along));
                }
                room.setf(x, y, (float) Math.min(room.getf(x, y), -depth - 2));
            }
        }
    }

    /** Smooth noise with a standard deviation of about 1. */
    private FloatProcessor texture(double size) {
        int margin = (int) (3 * size);
        FloatProcessor noise = new FloatProcessor(WIDTH + 2 * margin, HEIGHT + 2 * margin);
        for (int i = 0; i < noise.getPixelCount(); i++) {
            noise.setf(i, (float) random.nextGaussian());
        }
        noise.blurGaussian(size);
        noise.multiply(2 * Math.sqrt(Math.PI) * size);
        noise.setRoi(margin, margin, WIDTH, HEIGHT);
        return (FloatProcessor) noise.crop();
    }
}

using Vsnr.Execution;
using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>
/// Finds the edges that run the whole length of stripes along an axis. No pixel tells one from a stripe, and it may be
/// lower than the stripes are, but the level does not come back after it.
/// </summary>
internal static class WholeSteps
{
    private const int Pieces = 24;
    private const int Piece = 8;
    private const int MostInPatch = 4;
    private const int MostLines = 8192;

    // A step rises within Half lines of its middle. It is seen in the means of the lines on each side, from a few up to a sixth of all.
    private const int Half = 2;
    private const int FewestLines = 8;
    private const int Sides = 6;

    // It is checked between sides this many times narrower and wider.
    private const int Zoom = 4;

    /// <summary>Finds the steps and takes them out of the patches, so that they do not pass for broad stripes.</summary>
    public static Edges Level(Patch[] patches, Direction axis)
    {
        List<double> heights = [];
        int count = 0;
        foreach (Patch patch in patches)
        {
            ShearedPatch lines = new(patch, axis);
            float[] changes = Find(lines.Profiles(Pieces, Piece), heights);
            float shift = 0;
            for (int line = 0; line < lines.Count; line++)
            {
                shift += changes[line];
                lines.Add(line, shift);
            }

            count += lines.Count;
        }

        return Summary(heights, count);
    }

    /// <summary>The steps anywhere in the plane of a window. One that the window misses would go with the stripes all the same.</summary>
    public static Edges Around(Sample sample, Region window, Direction axis, Team team)
    {
        Region band = axis.IsSteep ? sample.Around(window, MostLines, Piece) : sample.Around(window, Piece, MostLines);
        using PatchStore store = new();
        Patch[] pieces = sample.Read(ShearedPatch.Starts(Pieces, Piece, axis.IsSteep ? sample.Shape.Height : sample.Shape.Width)
            .Select(start => axis.IsSteep ? band with { Y = start } : band with { X = start }), store, team);
        List<double> heights = [];
        int count = Find([.. pieces.Select(piece => new ShearedPatch(piece, axis).Profile(0, Piece))], heights).Length;
        return Summary(heights, count);
    }

    private static Edges Summary(List<double> heights, int lines) =>
        new((double)heights.Count / lines, double.PositiveInfinity, Math.Sqrt(heights.DefaultIfEmpty().Average(height => height * height)));

    /// <summary>Notes the heights of the steps, and returns what each line's rise must change by to be rid of them.</summary>
    private static float[] Find(float[][] pieces, List<double> heights)
    {
        float[] rises = ShearedPatch.SharedRises(pieces), levelled = [.. rises];
        for (int i = 0; i < MostInPatch && Clearest(levelled, pieces) is var (middle, height); i++)
        {
            TakeOut(levelled.AsSpan(middle - Half + 1, 2 * Half), height);
            heights.Add(height);
        }

        return [.. levelled.Zip(rises, (after, before) => after - before)];
    }

    private static (int Middle, double Height)? Clearest(float[] rises, float[][] pieces)
    {
        double[] sums = new double[rises.Length + 1];
        double level = 0;
        for (int line = 0; line < rises.Length; line++)
        {
            level += rises[line];
            sums[line + 1] = sums[line] + level;
        }

        double Mean(int start, int end) => (sums[end] - sums[start]) / (end - start);
        double Jump(int middle, int side) =>
            Mean(middle + Half, Math.Min(middle + Half + side, rises.Length)) - Mean(Math.Max(middle - Half + 1 - side, 0), middle - Half + 1);

        ((int, double)? Step, double Score) best = (null, StepProminence);
        for (int side = FewestLines; Sides * side <= rises.Length; side *= 2)
        {
            int first = side + Half;
            double[] jumps = [.. Enumerable.Range(first, rises.Length - 2 * first).Select(middle => Jump(middle, side))];
            double tilt = Statistics.Median(jumps), deviation = Statistics.Deviation(jumps, tilt);
            int peak = first + Enumerable.Range(0, jumps.Length).MaxBy(i => Math.Abs(jumps[i] - tilt));
            double height = jumps[peak - first] - tilt, score = Math.Abs(height) / deviation;
            if (score > best.Score && Jump(peak, side / Zoom) / height > Sharp && Jump(peak, side * Zoom) / height > Lasting
                && ShowsInPieces(pieces, peak, side, height) && !IsTheInstruments(rises, peak, height))
            {
                best = ((peak, height), score);
            }
        }

        return best.Step;
    }

    /// <summary>Medians of rises do not add up as levels do, so under stripes of finite length they can make up a step.</summary>
    private static bool ShowsInPieces(float[][] pieces, int middle, int side, double height) =>
        pieces.Count(piece => (piece.Skip(middle + Half).Take(side).Average() - piece.Skip(middle - Half + 1 - side).Take(side).Average()) / height > Lasting)
        > MostPieces * Pieces;

    /// <summary>True only if the stripes are faint enough to show that the step lies between two lines.</summary>
    private static bool IsTheInstruments(float[] rises, int middle, double height)
    {
        int steepest = Enumerable.Range(middle - Half + 1, 2 * Half).MaxBy(line => rises[line] / height);
        return Math.Abs(height) / Statistics.Deviation([.. rises.Select(rise => (double)rise)], 0) is var ratio && ratio > 1 / Blur && ratio < Frame
            && Math.Max(rises[steepest - 1] / rises[steepest], rises[steepest + 1] / rises[steepest]) < Blur;
    }

    /// <summary>Shares a step out among the rises that go its way.</summary>
    private static void TakeOut(Span<float> rises, double height)
    {
        double[] shares = [.. rises.ToArray().Select(rise => Math.Max(1e-6, rise / height))];
        for (int i = 0; i < rises.Length; i++)
        {
            rises[i] -= (float)(height * shares[i] / shares.Sum());
        }
    }
}

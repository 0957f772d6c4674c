using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.Fourier;
using Vsnr.LineSolvers;
using Vsnr.Memory;
using Vsnr.Signal;
using Vsnr.Simd;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>
/// Finds pick-up by its peaks in the mean spectrum along the rows or the columns, plane by plane. Unlike a periodic specimen it is
/// equally strong in every line, and its phase wanders from line to line or from plane to plane. A wave that keeps still is a <see cref="Ripple"/>.
/// </summary>
internal sealed class PickupModel : IModel
{
    private const int Window = 1024;
    private const int MostLines = 256;
    private const int MostWaves = 16;
    private const int FewestCycles = 4;
    private const int ShortestLine = 48;

    // A harmonic that makes no peak gets a filter if it has this share of the strongest one's amplitude.
    private const double FaintHarmonic = 0.15;

    // The spectrum is sampled this many times as finely as it is resolved. A peak is held against this many resolved steps to each side.
    private const int Padding = 2;
    private const int Reach = 8;

    public Layer Layer => Layer.Waves;

    public IEnumerable<Candidate> Propose(Residual residual)
    {
        Candidate? wave = ByPeaks(residual);
        return (wave?.Standing == Standing.Clear ? [] : PartialRipple.In(residual)).Concat(wave is null ? [] : [wave]);
    }

    private static Candidate? ByPeaks(Residual residual)
    {
        (Problem planes, Team team) = (residual.AsGiven.PlanesAt(1), residual.Team);
        if (Math.Min(planes.Shape.Width, planes.Shape.Height) < ShortestLine)
        {
            return null;
        }

        Problem few = StraightView.Few(planes, 8 * planes.Shape.Count / planes.Shape.Depth);
        using StraightView rows = StraightView.Along(StraightView.Middle(few, Window, MostLines), 0, team),
            columns = StraightView.Along(StraightView.Middle(few, MostLines, Window), 90, team);
        (StraightView View, int Plane, Peak[] Peaks)[] axes = [.. new[] { rows, columns }.Select(view => Clearest(view, team)).OrderByDescending(axis => Height(axis.Peaks))];
        (StraightView along, int plane, Peak[] peaks) = axes[0];
        if (Height(peaks) < PickupHeight && peaks.Length < Harmonics.OfPulses)
        {
            return null;
        }

        Complex[][] inPlanes = [.. Enumerable.Range(0, along.Shape.Depth).Select(z => ScanLines.Coefficients(along.Values, z, [peaks[0].Frequency], team)[0])];
        Complex[] wave = inPlanes[plane];
        bool moves = inPlanes.Any(other => other.Zip(wave, (a, b) => Math.Pow((a - b).Magnitude, 2)).Sum() > wave.Sum(a => Math.Pow(a.Magnitude, 2)) / 2);
        double[] sizes = [.. wave.Select(value => value.Magnitude).Where(size => size > 0).DefaultIfEmpty()];
        bool even = Statistics.Quantile(sizes, 0.2) > PickupEvenness * Statistics.Median(sizes), high = Height(peaks) > Math.Max(SteadyHeight, PickupOverAcross * Height(axes[1].Peaks));
        bool wanders = Height(peaks) >= PickupHeight && Steadiness(wave) < (even ? SteadyWave : UnsteadyWave);
        (double Frequency, double Amplitude)[] harmonics = Harmonics.Of(along.Values, plane, peaks, team);
        bool pulses = harmonics.Count(each => each.Amplitude > PulseHarmonic * harmonics[0].Amplitude) >= Harmonics.OfPulses;
        Standing standing = !even ? (wanders ? Standing.Likely : Standing.Remote)
            : wanders || (pulses && inPlanes.Any(other => IsShifted(other, wave))) ? Standing.Clear
            : high && (moves || residual.Pyramid.SurveyAt(1) is not ({ Lattice: true } or { Ripples.Count: > 0 })) ? Standing.Likely
            : pulses ? Standing.Plausible : Standing.Remote;
        if (Height(peaks) < PickupHeight && !pulses)
        {
            return null;
        }

        IEnumerable<double> worthwhile = harmonics.Where(each => pulses && each.Amplitude > FaintHarmonic * harmonics[0].Amplitude).Select(each => each.Frequency);
        IEnumerable<Filter> waves = Apart(peaks.Select(peak => peak.Frequency).Concat(worthwhile), along.Shape.Height).Take(MostWaves)
            .Select(frequency => new Pickup { Angle = along == rows ? 0 : 90, Period = Statistics.Round(1 / frequency, 5), Level = 1 });
        return new Candidate(standing, [.. waves]) { Model = residual.AsGiven.Model, Evidence = Height(peaks) };
    }

    /// <summary>Flattens the lines of a view, and finds the plane with the highest peak.</summary>
    private static (StraightView View, int Plane, Peak[] Peaks) Clearest(StraightView view, Team team)
    {
        var found = new Peak[view.Shape.Depth][];
        for (int z = 0; z < found.Length; z++)
        {
            ScanLines.Flatten(view.Values, z, null, team);
        }

        team.For(found.Length, (z, _) => found[z] = Peaks(Spectrum(view.Values, z)));
        return (view, found.Index().MaxBy(plane => Height(plane.Item)).Index, found.MaxBy(Height)!);
    }

    /// <summary>The frequencies that differ from all before them by more than the cycles a line that one filter takes.</summary>
    private static List<double> Apart(IEnumerable<double> frequencies, int length)
    {
        List<double> kept = [];
        foreach (double frequency in frequencies.Where(frequency => kept.All(other => Math.Abs(other - frequency) * length > 1.5)))
        {
            kept.Add(frequency);
        }

        return kept;
    }

    /// <summary>Whether one wave is another, moved on by at least a sixth of its period. Noise makes faint waves differ too, but not in that way.</summary>
    private static bool IsShifted(Complex[] wave, Complex[] other)
    {
        Complex product = wave.Zip(other, (a, b) => a * Complex.Conjugate(b)).Aggregate(Complex.Add);
        return Math.Abs(product.Phase) > Math.PI / 3 && product.Magnitude > wave.Zip(other, (a, b) => a.Magnitude * b.Magnitude).Sum() / 2;
    }

    private static double Height(Peak[] peaks) => peaks.Length > 0 ? peaks[0].Height : 1;

    /// <summary>The share of a wave's power that lies in a few frequencies across the lines.</summary>
    private static double Steadiness(Complex[] wave)
    {
        double[] powers = Harmonics.Across(wave);
        return powers.OrderDescending().Take(powers.Length / 16).Sum() / powers.Sum();
    }

    /// <summary>The peaks, the highest over its surroundings first.</summary>
    private static Peak[] Peaks(double[] powers)
    {
        double[] Around(int i, int steps) => powers[Math.Max(1, i - steps * Padding)..Math.Min(powers.Length, i + steps * Padding + 1)];
        double[] heights = [.. powers.Select((power, i) => power / Statistics.Median(Around(i, Reach)))];
        Peak At(int i)
        {
            (double before, double here, double after) = (Math.Log(powers[i - 1]), Math.Log(powers[i]), Math.Log(powers[i + 1]));
            return new Peak((i + (before - after) / (before - 2 * here + after) / 2) / (2 * (powers.Length - 1)), heights[i]);
        }

        Peak[] peaks = [.. Enumerable.Range(FewestCycles * Padding, powers.Length - 1 - FewestCycles * Padding)
            .Where(i => heights[i] > HarmonicHeight && powers[i] > powers[i - 1] && powers[i] == Around(i, 2).Max()).Select(At).OrderByDescending(peak => peak.Height)];

        // Oblique stripes give every line the same ragged spectrum, whose peaks are no higher than its troughs are deep.
        return Math.Log(Height(peaks)) > -PeakOverTroughs * Math.Log(Statistics.Quantile(heights, 0.15)) ? peaks : [];
    }

    /// <summary>The mean spectrum down the columns of their clipped differences, which hold little of the specimen.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe double[] Spectrum(RealGrid values, int z)
    {
        (int width, int height, _) = values.Shape;
        var fft = LaneFft.Create(2 * FastLength.AtLeast(Padding * height / 2));
        float[] taper = [.. Enumerable.Range(0, height).Select(y => (float)Math.Pow(double.SinPi((y + 0.5) / height), 2))];
        float[,] sums = new float[fft.Length / 2 + 1, Lanes.Widest];
        using var arena = Arena.Allocate(memory => (nint)memory.Take<ComplexLanes>(fft.Length + fft.ScratchLength), out nint memory);
        var line = (ComplexLanes*)memory;
        for (int x = 0; x < width - 1; x += Lanes.Count)
        {
            new Span<ComplexLanes>(line, fft.Length).Clear();
            Vector<float> mean = default, inside = Vector.LessThan<float>(Vector<float>.Indices, new(width - 1 - x));
            for (int y = 0; y < height; y++)
            {
                Vector<float> step = Vector.Load(values.Row(z, y) + x + 1) - Vector.Load(values.Row(z, y) + x);
                line[y] = new((Vector.ClampNative(step, new(-3), new(3)) & inside) * taper[y], default);
                mean += line[y].Re * (2f / height);
            }

            // The lines' own offsets would leak through the taper as peaks.
            for (int y = 0; y < height; y++)
            {
                line[y] = new(line[y].Re - mean * taper[y], default);
            }

            fft.Forward(line, line + fft.Length);
            for (int k = 0; k <= fft.Length / 2; k++)
            {
                ref float sum = ref sums[k, x % Lanes.Widest];
                (Vector.LoadUnsafe(ref sum) + line[fft.Position[k]].Power).StoreUnsafe(ref sum);
            }
        }

        return [.. Enumerable.Range(0, fft.Length / 2 + 1).Select(k => Enumerable.Range(0, Lanes.Widest).Sum(lane => (double)sums[k, lane]) + 1e-6 * width * height)];
    }
}

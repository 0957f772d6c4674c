using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.Fourier;
using Vsnr.Memory;
using Vsnr.Simd;

namespace Vsnr.Filters;

/// <summary>The spectrum of any kernel, from a transform of its samples.</summary>
internal sealed unsafe class SampledSpectrum : FilterSpectrum
{
    private const int BandRows = 128;

    private readonly Pattern pattern;
    private readonly GridLayout layout;
    private readonly SparseLines power;
    private readonly ComplexLanes* response;

    /// <param name="pattern">The kernel.</param>
    /// <param name="layout">The grid.</param>
    /// <param name="fft">The transform, whose lines set the order.</param>
    /// <param name="withPhase">Whether to keep ψ̂ itself, which only the priors other than the Gaussian need.</param>
    /// <param name="arena">Where the memory comes from.</param>
    public SampledSpectrum(Pattern pattern, GridLayout layout, RealFft fft, bool withPhase, Arena arena)
        : base(fft)
    {
        this.pattern = pattern;
        this.layout = layout;
        power = new(fft, arena);
        response = withPhase ? arena.Take<ComplexLanes>((long)fft.Lines * fft.LineLength) : null;
    }

    /// <summary>‖∇ψ‖₁ / <see cref="FilterSpectrum.Peak"/>. Only known with the phase.</summary>
    public double Variation { get; private set; }

    /// <summary>One line of ψ̂ / <see cref="FilterSpectrum.Peak"/>.</summary>
    public ComplexLanes* Response(int line) => response + (long)line * Fft.LineLength;

    public override bool HasPower(int line) => response is not null || !power.IsEmpty(line);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddPower(int line, float weight, Vector<float>* sum)
    {
        Vector<float> factor = new(weight);
        for (SparseLines.Entries entry = power[line]; entry.MoveNext();)
        {
            sum[entry.Position] = Vector.MultiplyAddEstimate(entry.Value, factor, sum[entry.Position]);
        }
    }

    protected override void Compute(Spectrum spectrum, Team team)
    {
        double keptEnergy = Transform(spectrum, team);
        float[] largest = new float[Fft.Lines];
        Fft.ReadLines(spectrum, _ => true, team, (line, transform) => largest[line] = LargestPower(transform));

        float peakPower = largest.Max(), inversePeakPower = peakPower > 1e-30f ? 1 / peakPower : 0;
        Peak = pattern.Amplitude * Math.Sqrt(peakPower * keptEnergy);
        Variation = response is null ? 0 : TotalVariation(team) * Math.Sqrt(inversePeakPower);
        Fft.ReadLines(spectrum, line => largest[line] * inversePeakPower > Floor, team, (line, transform) => Mark(line, transform, inversePeakPower));
        power.Pack();
        Fft.ReadLines(spectrum, HasPower, team, (line, transform) => Store(line, transform, inversePeakPower));
    }

    /// <summary>Transforms the kernel's samples, and returns the share of their energy that lies within the image's size.</summary>
    private double Transform(Spectrum spectrum, Team team)
    {
        Shape grid = layout.Grid, image = layout.Image;
        var energies = new (double Kept, double All)[grid.Rows];
        void Sample(long row, Span<float> samples)
        {
            int y = Pattern.Offset((int)(row % grid.Height), grid.Height), z = Pattern.Offset((int)(row / grid.Height), grid.Depth);
            pattern.SampleRow(y, z, samples);
            int right = image.Width - image.Width / 2, left = grid.Width - image.Width / 2;
            double inside = Sums.OfSquares(samples[..right]) + Sums.OfSquares(samples[left..]);
            energies[row] = (Within(y, image.Height) && Within(z, image.Depth) ? inside : 0, inside + Sums.OfSquares(samples[right..left]));
        }

        Fft.Forward(Sample, spectrum, team);
        double all = energies.Sum(energy => energy.All);
        return all > 0 ? energies.Sum(energy => energy.Kept) / all : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float LargestPower(ReadOnlySpan<ComplexLanes> transform)
    {
        Vector<float> largest = default;
        foreach (ComplexLanes value in transform)
        {
            largest = Vector.MaxNative(largest, value.Power);
        }

        return Largest(largest);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Mark(int line, ReadOnlySpan<ComplexLanes> transform, float inversePeakPower)
    {
        for (int i = 0; i < transform.Length; i++)
        {
            if (Vector.GreaterThanAny(transform[i].Power * inversePeakPower, new Vector<float>(Floor)))
            {
                power.Mark(line, i);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store(int line, ReadOnlySpan<ComplexLanes> transform, float inversePeakPower)
    {
        Vector<float> scale = new(inversePeakPower), root = new(MathF.Sqrt(inversePeakPower)), floor = new(Floor);
        for (SparseLines.Entries entry = power[line]; entry.MoveNext();)
        {
            Vector<float> value = transform[entry.Position].Power * scale;
            entry.Value = value & Vector.GreaterThan<float>(value, floor);
        }

        for (int i = 0; response is not null && i < transform.Length; i++)
        {
            Response(line)[i] = transform[i] * root;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WriteGradients(float[] here, float[] below, float[] behind, IReadOnlyList<float> weights, float[] sizes)
    {
        Vector<float> hx = new(weights[0]), hy = new(weights[1]), hz = new(weights[2]);
        for (int x = 0; x < sizes.Length; x += Lanes.Count)
        {
            Vector<float> value = new(here, x), dx = hx * (new Vector<float>(here, x + 1) - value);
            Vector<float> dy = hy * (new Vector<float>(below, x) - value), dz = hz * (new Vector<float>(behind, x) - value);
            Vector.SquareRoot(dx * dx + dy * dy + dz * dz).CopyTo(sizes, x);
        }
    }

    private double TotalVariation(Team team)
    {
        (int width, int height, int depth) = layout.Grid;
        void Sample(int y, int z, float[] row)
        {
            pattern.SampleRow(Pattern.Offset(y % height, height), Pattern.Offset(z % depth, depth), row.AsSpan(0, width));
            row[width] = row[0];
        }

        int bands = (height + BandRows - 1) / BandRows, length = Lanes.RoundUp(width, Lanes.Count);
        double[] sums = new double[bands * depth];
        team.For(sums.Length, (task, _) =>
        {
            float[] here = new float[length + 1], below = new float[length + 1], behind = new float[length + 1], sizes = new float[length];
            int z = task / bands, first = task % bands * BandRows;
            Sample(first, z, below);
            for (int y = first; y < Math.Min(height, first + BandRows); y++)
            {
                (here, below) = (below, here);
                Sample(y + 1, z, below);
                if (depth > 1)
                {
                    Sample(y, z + 1, behind);
                }

                WriteGradients(here, below, depth > 1 ? behind : here, layout.DifferenceWeights, sizes);
                sums[task] += Sums.Of(sizes.AsSpan(0, width));
            }
        });
        return sums.Sum();
    }
}

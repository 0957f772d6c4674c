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
    private readonly Pattern pattern;
    private readonly GridLayout layout;
    private readonly Vector<float>* power;
    private readonly ComplexLanes* response;
    private float inversePeakPower;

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
        long count = (long)fft.Lines * fft.LineLength;
        power = arena.Take<Vector<float>>(count);
        response = withPhase ? arena.Take<ComplexLanes>(count) : null;
    }

    /// <summary>‖∇ψ‖₁ / <see cref="FilterSpectrum.Peak"/>. Only known with the phase.</summary>
    public double Variation { get; private set; }

    /// <summary>One line of ψ̂ / <see cref="FilterSpectrum.Peak"/>.</summary>
    public ComplexLanes* Response(int line) => response + (long)line * Fft.LineLength;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddPower(int line, float weight, Vector<float>* sum)
    {
        Vector<float>* values = power + (long)line * Fft.LineLength;
        Vector<float> scale = new(inversePeakPower), floor = new(Floor), factor = new(weight);
        for (int i = 0, count = Fft.LineLength; i < count; i++)
        {
            Vector<float> value = values[i] * scale;
            sum[i] = Vector.MultiplyAddEstimate(value & Vector.GreaterThan<float>(value, floor), factor, sum[i]);
        }
    }

    protected override void Compute(RealGrid values, Spectrum spectrum, Team team)
    {
        double keptEnergy = Sample(values, team);
        double variation = response is null ? 0 : TotalVariation(values, team);
        Fft.Forward(values, spectrum, team);

        var largest = new Vector<float>[team.Size];
        var buffers = new ComplexLanes[team.Size][];
        team.ForApart(Fft.Lines, (line, worker) =>
        {
            fixed (ComplexLanes* buffer = buffers[worker] ??= new ComplexLanes[Fft.LineBufferLength])
            {
                ComplexLanes* transform = Fft.OpenLine(spectrum, line, buffer);
                Vector<float>* target = power + (long)line * Fft.LineLength;
                Vector<float> max = largest[worker];
                for (int i = 0, count = Fft.LineLength; i < count; i++)
                {
                    max = Vector.MaxNative(max, target[i] = transform[i].Power);
                }

                largest[worker] = max;
                if (response is not null)
                {
                    new Span<ComplexLanes>(transform, Fft.LineLength).CopyTo(new Span<ComplexLanes>(Response(line), Fft.LineLength));
                }
            }
        });

        float peakPower = Largest(largest);
        inversePeakPower = peakPower > 1e-30f ? 1 / peakPower : 0;
        Peak = pattern.Amplitude * Math.Sqrt(peakPower * keptEnergy);
        Variation = variation * Math.Sqrt(inversePeakPower);
        Vector<float> scale = new(MathF.Sqrt(inversePeakPower));
        for (long i = 0; response is not null && i < (long)Fft.Lines * Fft.LineLength; i++)
        {
            response[i] *= scale;
        }
    }

    /// <summary>Samples the kernel, and returns the share of its energy that lies within the image's size.</summary>
    private double Sample(RealGrid values, Team team)
    {
        Shape grid = layout.Grid, image = layout.Image;
        var energies = new (double Kept, double All)[grid.Rows];
        team.ForApart(Fft.Groups, (group, _) =>
        {
            for (long row = (long)group * Fft.GroupRows, end = row + Fft.RowsIn(group); row < end; row++)
            {
                int y = Pattern.Offset((int)(row % grid.Height), grid.Height), z = Pattern.Offset((int)(row / grid.Height), grid.Depth);
                Span<float> samples = values.WholeRow(row)[..grid.Width];
                pattern.SampleRow(y, z, samples);
                int right = image.Width - image.Width / 2, left = grid.Width - image.Width / 2;
                double inside = Sums.OfSquares(samples[..right]) + Sums.OfSquares(samples[left..]);
                energies[row] = (Within(y, image.Height) && Within(z, image.Depth) ? inside : 0, inside + Sums.OfSquares(samples[right..left]));
            }
        });
        double all = energies.Sum(energy => energy.All);
        return all > 0 ? energies.Sum(energy => energy.Kept) / all : 0;
    }

    private double TotalVariation(RealGrid values, Team team)
    {
        (int width, int height, int depth) = layout.Grid;
        (float hx, float hy, float hz) = (layout.DifferenceWeights[0], layout.DifferenceWeights[1], layout.DifferenceWeights[2]);
        double sum = 0;
        for (int z = 0; z < depth; z++)
        {
            for (int y = 0; y < height; y++)
            {
                team.Poll();
                float* here = values.Row(z, y), below = values.Row(z, (y + 1) % height), behind = values.Row((z + 1) % depth, y);
                for (int x = 0; x < width; x++)
                {
                    double dx = hx * (here[x + 1 < width ? x + 1 : 0] - here[x]), dy = hy * (below[x] - here[x]), dz = hz * (behind[x] - here[x]);
                    sum += Math.Sqrt(dx * dx + dy * dy + dz * dz);
                }
            }
        }

        return sum;
    }
}

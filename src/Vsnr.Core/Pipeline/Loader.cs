using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Vsnr.Execution;
using Vsnr.Filters;
using Vsnr.Memory;
using Vsnr.Signal;

namespace Vsnr.Pipeline;

/// <summary>Brings the caller's pixels onto the solver's grid.</summary>
internal sealed class Loader(int width, Team team)
{
    // Squares of three gradients this large still fit a float.
    private const double LargestValue = 1e15;

    private readonly Scratch?[] scratch = new Scratch?[team.Size];

    public PixelScale? Probe(Problem problem, bool volume) => PixelScale.Probe(problem, volume, ScratchOf(0).Reader, team.Poll);

    /// <summary>The magnitude of the signal in each plane.</summary>
    public Magnitude[] Measure(Problem problem) => Walk(problem, null);

    /// <summary>Fills <paramref name="grid"/> as the sweep wants it, and returns the magnitude of the signal.</summary>
    public Magnitude Load(Problem problem, PixelScale scale, GridLayout layout, RealGrid grid)
    {
        // The rows' ends go first, because row by row is the cheap way to touch fresh pages.
        int width = layout.Image.Width;
        Bands.ForRows(grid.Shape, team, row => grid.WholeRow(row)[width..].Fill(float.NaN));
        Magnitude[] planes = Load(problem, scale, layout.Transposed, grid);
        if (layout.Periodic)
        {
            Bands.ForRows(grid.Shape, team, row => grid.WholeRow(row)[width] = grid.WholeRow(row)[0]);
        }

        return Magnitude.Sum(planes);
    }

    /// <summary>Fills the pixels of a grid, with NaN where they do not count, and returns the magnitude of the signal in each plane.</summary>
    public Magnitude[] Load(Problem problem, PixelScale scale, bool transposed, RealGrid grid) => Walk(problem, (scale, transposed, grid));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Normalise(double[] signal, double[] counts, PixelScale scale, Span<float> row)
    {
        Span<Vector<double>> values = RowReader.Vectors(signal), counted = RowReader.Vectors(counts);
        Span<Vector<float>> target = MemoryMarshal.Cast<float, Vector<float>>(row);
        Vector<double> centre = new(scale.Centre), inverse = new(Math.Min(1 / scale.Unit, double.MaxValue));
        Vector<float> high = new((float)LargestValue), nan = new(float.NaN);
        for (int i = 0; 2 * i < values.Length; i++)
        {
            Vector<float> value = Vector.Narrow((values[2 * i] - centre) * inverse, (values[2 * i + 1] - centre) * inverse);
            Vector<float> valid = Vector.GreaterThan<float>(Vector.Narrow(counted[2 * i], counted[2 * i + 1]), default);
            target[i] = Vector.ConditionalSelect(valid, Vector.MinNative(Vector.MaxNative(value, -high), high), nan);
        }
    }

    private Magnitude[] Walk(Problem problem, (PixelScale Scale, bool Transposed, RealGrid Grid)? target)
    {
        var bands = new Magnitude[Bands.Count(problem.Shape)];
        Bands.For(problem.Shape, team, (band, worker) =>
        {
            Scratch work = ScratchOf(worker);
            Magnitude sum = default;
            for (int i = 0; i < band.Count; i++)
            {
                work.Reader.ReadSignal(problem, band.Z, band.First + i, work.Signal);
                sum += Magnitude.Of(work.Signal, work.Reader.Counts);
                if (target is not null)
                {
                    Normalise(work.Signal, work.Reader.Counts, target.Value.Scale, work.Band.AsSpan(i * Bands.Pitch(width)));
                }
            }

            bands[band.Index] = sum;
            if (target is var (_, transposed, grid))
            {
                Bands.Store(work.Band, band, width, grid, transposed);
            }
        });
        return [.. bands.Chunk(bands.Length / problem.Shape.Depth).Select(Magnitude.Sum)];
    }

    private Scratch ScratchOf(int worker) => scratch[worker] ??= new Scratch(new RowReader(width));

    private sealed class Scratch(RowReader reader)
    {
        public RowReader Reader => reader;

        public double[] Signal { get; } = reader.NewRow();

        public float[] Band { get; } = new float[Bands.Rows * Bands.Pitch(reader.Width)];
    }
}

using System.Numerics;
using Vsnr.Execution;
using Vsnr.Filters;
using Vsnr.Fourier;
using Vsnr.Memory;
using Vsnr.Simd;

namespace Vsnr.Theory;

/// <summary>Fills row <paramref name="y"/> of plane <paramref name="z"/>.</summary>
internal delegate void RowSource(int z, int y, Span<float> row);

/// <summary>A frequency of a grid, in cycles along each axis.</summary>
internal readonly record struct Frequency(int X, int Y, int Z)
{
    public bool IsZero => this == default;
}

/// <summary>A periodic grid with its transform and a few spectra, for closed forms that visit each frequency once.</summary>
internal sealed class FourierGrid : IDisposable
{
    private readonly Team team;
    private readonly Arena arena;
    private readonly RealFft fft;
    private readonly Spectrum[] spectra;

    /// <param name="shape">The grid's size.</param>
    /// <param name="spectrumCount">The spectra to hold; they are named by their index.</param>
    /// <param name="extras">The size of each of <see cref="Extras"/>.</param>
    /// <param name="memoryLimit">The most bytes, or 0 for what is free.</param>
    /// <param name="team">The threads.</param>
    /// <exception cref="InsufficientMemoryException">The memory is not there.</exception>
    public FourierGrid(Shape shape, int spectrumCount, IEnumerable<Shape> extras, long memoryLimit, Team team)
    {
        (RealFft, Spectrum[], RealGrid, RealGrid[]) LayOut(Arena memory)
        {
            var plan = new RealFft(shape, RealFft.FullBand(shape), team.Size, memory);
            Spectrum[] made = [.. Enumerable.Range(0, spectrumCount).Select(_ => plan.NewSpectrum(memory))];
            return (plan, made, new(shape, memory), [.. extras.Select(size => new RealGrid(size, memory))]);
        }

        long needed = Arena.Measure(LayOut), available = Math.Min(memoryLimit > 0 ? memoryLimit : long.MaxValue, FreeMemory.Bytes());
        InsufficientMemoryException Shortage(string reason) =>
            new($"a grid of {shape} pixels needs {FreeMemory.Describe(needed)} of memory, but {reason}; allow more memory, or crop the image");
        this.team = team;
        try
        {
            arena = needed <= available ? Arena.Allocate(needed, LayOut, out var parts) : throw Shortage($"only {FreeMemory.Describe(available)} is available");
            (fft, spectra, Values, Extras) = parts;
        }
        catch (OutOfMemoryException error) when (error is not InsufficientMemoryException)
        {
            throw Shortage("the system refused it");
        }
    }

    public Shape Shape => fft.Grid;

    /// <summary>What <see cref="Forward"/> reads.</summary>
    public RealGrid Values { get; }

    public RealGrid[] Extras { get; }

    public Complex this[int spectrum, Frequency at]
    {
        get => fft.Get(spectra[spectrum], at.X, at.Y, at.Z);
        set => fft.Set(spectra[spectrum], at.X, at.Y, at.Z, value);
    }

    /// <summary>Fills a grid on all threads.</summary>
    public void Fill(RealGrid grid, RowSource source)
    {
        int height = grid.Shape.Height;
        team.For(checked((int)grid.Shape.Rows), (row, _) => source(row / height, row % height, grid.Values(row / height, row % height)));
    }

    /// <summary>Puts a kernel in <see cref="Values"/>, cut to the grid and with its centre at the origin.</summary>
    public void Sample(Pattern pattern) =>
        Fill(Values, (z, y, row) => pattern.SampleRow(Pattern.Offset(y, Shape.Height), Pattern.Offset(z, Shape.Depth), row));

    public void Forward(int spectrum) => fft.Forward(Values, spectra[spectrum], team);

    /// <summary>The inverse transform, times the number of pixels. It uses up the spectrum.</summary>
    public void Inverse(int spectrum, RealGrid values) => fft.Inverse(spectra[spectrum], values, team);

    public void Multiply(int spectrum, int factor) => team.For(fft.Tiles, (tile, _) =>
    {
        for (int z = 0; z < Shape.Depth; z++)
        {
            for (int y = 0; y < Shape.Height; y++)
            {
                fft.Tile(spectra[spectrum], tile, y, z) *= fft.Tile(spectra[factor], tile, y, z);
            }
        }
    });

    /// <summary>The frequencies of the half-spectrum. The others are their mirror images.</summary>
    public IEnumerable<Frequency> Frequencies()
    {
        for (int z = 0; z < Shape.Depth; z++)
        {
            for (int y = 0; y < Shape.Height; y++)
            {
                team.Poll();
                for (int x = 0; x < fft.Band; x++)
                {
                    yield return new Frequency(x, y, z);
                }
            }
        }
    }

    /// <summary>The rows of a grid, one after another, with a chance to cancel before each.</summary>
    public IEnumerable<(int Z, int Y)> RowsOf(Shape shape)
    {
        for (long row = 0; row < shape.Rows; row++)
        {
            team.Poll();
            yield return ((int)(row / shape.Height), (int)(row % shape.Height));
        }
    }

    /// <summary>The sum of squares over the corner of a grid.</summary>
    public double Energy(RealGrid values, Shape corner) => RowsOf(corner).Sum(row => Sums.OfSquares(values.Values(row.Z, row.Y)[..corner.Width]));

    public double Power(int spectrum, Frequency at) => this[spectrum, at] is var value ? value.Real * value.Real + value.Imaginary * value.Imaginary : 0;

    public void Dispose() => arena.Dispose();
}

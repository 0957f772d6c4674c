using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Vsnr.Memory;
using Vsnr.Signal;
using Vsnr.Simd;

namespace Vsnr.Pipeline;

/// <summary>What the solver found, on its grid and in its unit.</summary>
/// <param name="Parts">The noise as one grid, or as one for each filter; none if nothing is removed.</param>
/// <param name="Transposed">Whether the grids' x is the image's y.</param>
/// <param name="Unit">What the values are multiplied by to be in the signal's unit.</param>
/// <param name="Means">Each part's mean over the pixels that count, if the image is to keep its own mean.</param>
internal readonly record struct NoiseField(RealGrid[] Parts, bool Transposed, double Unit, double[]? Means)
{
    public static NoiseField None => new([], false, 0, null);

    /// <summary>The filter that each of <see cref="Parts"/> belongs to.</summary>
    public int[] Owners { get; init; } = [.. Enumerable.Range(0, Parts.Length)];

    /// <summary>Further parts, found on binned images.</summary>
    public CoarseNoise[] Coarse { get; init; } = [];

    /// <summary>How many of those, from the end, keep their own mean in any case.</summary>
    public int Uncentred { get; init; }

    public bool KeepsMean { get; init; } = Means is not null;

    /// <summary>The number of parts, the coarse ones last.</summary>
    public int Count => Parts.Length + Coarse.Length;

    /// <summary>The part that is a filter's component; -1 if it removed nothing.</summary>
    public int PartOf(int filter) => Array.IndexOf([.. Owners, .. Coarse.Select(noise => noise.Filter)], filter);
}

/// <summary>One worker's view of a <see cref="NoiseField"/>: a band of it, and one row of that in double.</summary>
internal sealed class NoiseRows(RowReader reader)
{
    private readonly List<float[]> bands = [];
    private NoiseField source;

    public RowReader Reader => reader;

    /// <summary>The row of each part.</summary>
    public List<double[]> Parts { get; } = [];

    /// <summary>Spare rows.</summary>
    public double[] Noise { get; } = reader.NewRow();

    public double[] Work { get; } = reader.NewRow();

    public void Fetch(NoiseField noise, Band band)
    {
        source = noise;
        while (Parts.Count < noise.Count)
        {
            Parts.Add(reader.NewRow());
        }

        for (int part = 0; part < noise.Parts.Length; part++)
        {
            if (part == bands.Count)
            {
                bands.Add(new float[Bands.Rows * Bands.Pitch(reader.Width)]);
            }

            Bands.Fetch(noise.Parts[part], noise.Transposed, band, reader.Width, bands[part]);
        }
    }

    /// <summary>Reads row <paramref name="i"/> of the band and its pixels, and takes a constant off each part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Problem problem, Band band, int i, double[] centres)
    {
        reader.Read(problem, band.Z, band.First + i);
        for (int part = 0; part < source.Parts.Length; part++)
        {
            ReadOnlySpan<Vector<float>> row = MemoryMarshal.Cast<float, Vector<float>>(bands[part].AsSpan(i * Bands.Pitch(reader.Width)));
            Span<Vector<double>> target = RowReader.Vectors(Parts[part]);
            Vector<double> unit = new(source.Unit), centre = new(centres[part]);
            for (int k = 0; 2 * k < target.Length; k++)
            {
                target[2 * k] = Vector.WidenLower(row[k]) * unit - centre;
                target[2 * k + 1] = Vector.WidenUpper(row[k]) * unit - centre;
            }
        }

        for (int part = source.Parts.Length; part < source.Count; part++)
        {
            Array.Fill(Parts[part], -centres[part]);
            source.Coarse[part - source.Parts.Length].AddRow(band.Z, band.First + i, 1, Parts[part]);
        }
    }

    /// <summary>
    /// Turns the parts into components in the pixels' unit, and puts their sum in <see cref="Noise"/>. A gain
    /// exp(b) is the noise u0 (1 - exp(-b)), which the parts of b share in proportion.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compose(bool multiplicative)
    {
        Span<Vector<double>> noise = RowReader.Vectors(Noise), factors = RowReader.Vectors(Work), values = RowReader.Vectors(reader.Values);
        noise.Clear();
        for (int part = 0; part < source.Count; part++)
        {
            Span<Vector<double>> row = RowReader.Vectors(Parts[part]);
            for (int k = 0; k < noise.Length; k++)
            {
                noise[k] += row[k];
            }
        }

        for (int k = 0; k < noise.Length; k++)
        {
            Vector<double> factor = multiplicative ? values[k] * LossPerLogGain(noise[k]) : Vector<double>.One;
            factors[k] = factor &= Vector.Equals<double>(values[k], values[k]);
            noise[k] *= factor;
        }

        for (int part = 0; part < source.Count; part++)
        {
            Span<Vector<double>> component = RowReader.Vectors(Parts[part]);
            for (int k = 0; k < noise.Length; k++)
            {
                component[k] *= factors[k];
            }
        }
    }

    /// <summary>(1 - exp(-b)) / b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> LossPerLogGain(Vector<double> b) => Vector.ConditionalSelect(
        Vector.LessThan<double>(Vector.Abs(b), new(1e-6)),
        Vector<double>.One - b * 0.5,
        (Vector<double>.One - Elementary.Exp(Vector.MinNative(-b, new(300.0)))) / b);
}

using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.Signal;
using Vsnr.Simd;

namespace Vsnr.Pipeline;

/// <summary>Turns what the solver found into the caller's outputs, in double, so the input loses no precision.</summary>
internal sealed class Composer(int width, Options options, Team team)
{
    private readonly NoiseRows?[] scratch = new NoiseRows?[team.Size];

    /// <summary>Writes the planes from <paramref name="first"/> on, as many as the outputs have.</summary>
    public void Write(Problem problem, NoiseField field, Outputs outputs, int first)
    {
        int count = outputs.All.FirstOrDefault()?.Shape.Depth ?? 0;
        Walk(problem, field, Centres(problem, field), first, count, (rows, band, i) =>
        {
            (int z, int y) = (band.Z - first, band.First + i);
            rows.Compose(options.Multiplicative);
            outputs.Noise?.WriteRow(z, y, rows.Noise);
            for (int part = 0; part < outputs.Components.Count; part++)
            {
                outputs.Components[part].WriteRow(z, y, part < field.Parts.Length ? rows.Parts[part] : rows.Noise);
            }

            Subtract(rows.Reader.Pixels, rows.Noise, rows.Work);
            outputs.Result?.WriteRow(z, y, rows.Work);
        });
    }

    /// <summary>The norm of each component that <see cref="Write"/> would give, over that of the image.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="field">One part for each filter.</param>
    /// <param name="size">About the size of a pixel's value, to keep the squares in range.</param>
    public double[] Fractions(Problem problem, NoiseField field, double size)
    {
        int parts = field.Parts.Length;
        double[] squares = Totals(problem, field, Centres(problem, field), parts + 1, (rows, add) =>
        {
            rows.Compose(options.Multiplicative);
            ZeroNaN(rows.Reader.Values, rows.Work);
            for (int part = 0; part <= parts; part++)
            {
                add[part] += Math.Pow(Magnitude.NormOf(part < parts ? rows.Parts[part] : rows.Work) / size, 2);
            }
        });
        return [.. squares[..parts].Select(square => Math.Sqrt(square / squares[parts]))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Subtract(double[] left, double[] right, double[] difference)
    {
        Span<Vector<double>> a = RowReader.Vectors(left), b = RowReader.Vectors(right), target = RowReader.Vectors(difference);
        for (int k = 0; k < target.Length; k++)
        {
            // Adding 0 makes a noise of -0 positive, so that a pixel of -0 keeps its sign.
            target[k] = a[k] - (b[k] + Vector<double>.Zero);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ZeroNaN(double[] values, double[] finite)
    {
        Span<Vector<double>> source = RowReader.Vectors(values), target = RowReader.Vectors(finite);
        for (int k = 0; k < target.Length; k++)
        {
            target[k] = source[k] & Vector.Equals<double>(source[k], source[k]);
        }
    }

    /// <summary>The constant to take off each part so that the pixels that count keep their sum.</summary>
    private double[] Centres(Problem problem, NoiseField field)
    {
        int parts = field.Parts.Length;
        if (field.Means is not { } means || !options.Multiplicative)
        {
            return field.Means ?? new double[parts];
        }

        // Brightness needs a little more than a logarithm of mean 0. The parts share it by their energy.
        double[] sums = Totals(problem, field, means, parts + 2, (rows, add) =>
        {
            for (int part = 0; part < parts; part++)
            {
                add[part] += Sums.Dot(rows.Parts[part], rows.Parts[part]);
            }

            rows.Compose(multiplicative: true);
            ZeroNaN(rows.Reader.Values, rows.Work);
            add[parts] += Sums.Dot(rows.Work, rows.Reader.Counts);
            add[parts + 1] += Sums.Dot(rows.Noise, rows.Reader.Counts);
        });
        double rest = -Math.Log(1 - sums[parts + 1] / sums[parts]), energy = sums[..parts].Sum();
        return [.. means.Select((mean, part) => mean + (energy > 0 && double.IsFinite(rest) ? rest * sums[part] / energy : 0))];
    }

    /// <summary>Adds up <paramref name="count"/> numbers over all rows, band by band and so in a fixed order.</summary>
    private double[] Totals(Problem problem, NoiseField field, double[] centres, int count, Action<NoiseRows, double[]> addRow)
    {
        double[][] bands = new double[Bands.Count(problem.Shape)][];
        Walk(problem, field, centres, 0, problem.Shape.Depth, (rows, band, _) => addRow(rows, bands[band.Index] ??= new double[count]));
        return [.. Enumerable.Range(0, count).Select(i => bands.Sum(band => band[i]))];
    }

    private void Walk(Problem problem, NoiseField field, double[] centres, int first, int count, Action<NoiseRows, Band, int> visit) =>
        Bands.For(problem.Shape with { Depth = count }, team, (kept, worker) =>
        {
            Band band = kept with { Z = kept.Z + first };
            NoiseRows rows = scratch[worker] ??= new NoiseRows(new RowReader(width, options));
            rows.Fetch(field, band);
            for (int i = 0; i < band.Count; i++)
            {
                rows.Read(problem, band, i, centres);
                visit(rows, band, i);
            }
        });
}

using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Execution;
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
    public double[] Fractions(Problem problem, NoiseField field)
    {
        int parts = field.Parts.Length;
        double[][] norms = NewTable(problem, parts + 1);
        Walk(problem, field, Centres(problem, field), 0, problem.Shape.Depth, (rows, band, _) =>
        {
            rows.Compose(options.Multiplicative);
            ZeroNaN(rows.Reader.Values, rows.Work);
            for (int part = 0; part <= parts; part++)
            {
                norms[part][band.Index] = double.Hypot(norms[part][band.Index], Magnitude.NormOf(part < parts ? rows.Parts[part] : rows.Work));
            }
        });
        double image = Magnitude.NormOf(norms[parts]);
        return [.. norms[..parts].Select(bands => Magnitude.NormOf(bands) / image)];
    }

    private static double[][] NewTable(Problem problem, int columns) => [.. Enumerable.Range(0, columns).Select(_ => new double[Bands.Count(problem.Shape)])];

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
        double[] none = new double[parts];
        if (!field.KeepMean)
        {
            return none;
        }

        double[][] sums = NewTable(problem, parts), squares = NewTable(problem, parts), totals = NewTable(problem, 3);
        Walk(problem, field, none, 0, problem.Shape.Depth, (rows, band, _) =>
        {
            double[] counts = rows.Reader.Counts;
            totals[0][band.Index] += Sums.Dot(counts, counts);
            for (int part = 0; part < parts; part++)
            {
                sums[part][band.Index] += Sums.Dot(rows.Parts[part], counts);
                squares[part][band.Index] += options.Multiplicative ? Sums.Dot(rows.Parts[part], rows.Parts[part]) : 0;
            }

            if (options.Multiplicative)
            {
                rows.Compose(multiplicative: true);
                ZeroNaN(rows.Reader.Values, rows.Work);
                totals[1][band.Index] += Sums.Dot(rows.Work, counts);
                totals[2][band.Index] += Sums.Dot(rows.Noise, counts);
            }
        });

        double[] means = [.. sums.Select(sum => sum.Sum() / totals[0].Sum())];
        if (!options.Multiplicative)
        {
            return means;
        }

        // Brightness needs a little more than a logarithm of mean 0. The parts share it by their energy.
        double rest = -Math.Log(1 - totals[2].Sum() / totals[1].Sum()) - means.Sum(), energy = squares.Sum(square => square.Sum());
        return [.. means.Select((mean, part) => mean + (energy > 0 && double.IsFinite(rest) ? rest * squares[part].Sum() / energy : 0))];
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

using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.Signal;
using Vsnr.Simd;

namespace Vsnr.Pipeline;

/// <summary>Turns what the solver found into the caller's outputs, in double, so the input loses no precision.</summary>
internal sealed class Composer(int width, Team team)
{
    private readonly NoiseRows?[] scratch = new NoiseRows?[team.Size];

    /// <summary>Writes the planes from <paramref name="first"/> on, as many as the outputs have.</summary>
    public void Write(Problem problem, NoiseField field, Outputs outputs, int first, Holes? holes = null, Rim? rim = null)
    {
        problem = problem with { WithProtected = true };
        int count = outputs.All.FirstOrDefault()?.Shape.Depth ?? 0;
        int[] parts = [.. outputs.Components.Select((_, filter) => field.PartOf(filter))];
        double[] nothing = new double[width];
        bool staysPositive = problem.Domain.HasDarkLevel && outputs.Result?.Type is not (null or PixelType.Float32 or PixelType.Float64);
        var changes = new Changes[Bands.Count(problem.Shape with { Depth = count })];
        double[] centres = Joined(problem, field, Centres(problem, field), rim);
        Fill(problem, field, centres, holes);
        Walk(problem, field, centres, first, count, (rows, band, i) =>
        {
            (int z, int y) = (band.Z - first, band.First + i);
            rows.Compose(problem.Domain.IsGain);
            Subtract(rows.Reader.Pixels, rows.Noise, rows.Work);
            if (staysPositive)
            {
                KeepFromRoundingToZero(rows.Reader.Pixels, rows.Work);
            }

            double[][] components = [.. parts.Select(part => part < 0 ? nothing : rows.Parts[part])];
            int filled = holes?.Put(band.Z, y, rows, components) ?? 0;
            outputs.Result?.WriteRow(z, y, rows.Work);
            changes[band.Index] += Audit.OfRow(outputs, rows.Reader, rows.Noise, rows.Work, sampled: i == 0) with { Filled = filled };
            outputs.Noise?.WriteRow(z, y, rows.Noise);
            for (int filter = 0; filter < components.Length; filter++)
            {
                outputs.Components[filter].WriteRow(z, y, components[filter]);
            }
        });
        for (int band = 0; band < changes.Length && outputs.Changes.Count > 0; band++)
        {
            outputs.Changes[band / (changes.Length / count)].Value += changes[band];
        }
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
            rows.Compose(problem.Domain.IsGain);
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

    private static void KeepFromRoundingToZero(double[] pixels, double[] results)
    {
        Span<Vector<double>> before = RowReader.Vectors(pixels), after = RowReader.Vectors(results);
        for (int k = 0; k < after.Length; k++)
        {
            after[k] = Vector.ConditionalSelect(Vector.GreaterThanOrEqual<double>(before[k], Vector<double>.One), Vector.MaxNative(after[k], Vector<double>.One), after[k]);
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

    /// <summary>Fills the holes from the cleaned pixels around them.</summary>
    private void Fill(Problem problem, NoiseField field, double[] centres, Holes? holes)
    {
        void Clean(Problem pixels, Action<int, int, double[]> take) => Walk(pixels, field, centres, 0, pixels.Shape.Depth, (rows, band, i) =>
        {
            rows.Compose(pixels.Domain.IsGain);
            Subtract(rows.Reader.Pixels, rows.Noise, rows.Work);
            take(band.Z, band.First + i, rows.Work);
        });

        if (holes is { Any: true })
        {
            Clean(problem, holes.Surround);
            holes.Fill(team);
        }

        if (holes is { AreClipped: true })
        {
            Clean(problem with { Mask = null, Marks = null }, holes.Bound);
        }
    }

    /// <summary>The constant to take off each part so that the pixels that count keep their sum.</summary>
    private double[] Centres(Problem problem, NoiseField field)
    {
        if (field.Uncentred > 0)
        {
            return [.. Centres(problem, field with { Coarse = field.Coarse[..^field.Uncentred], Uncentred = 0 }), .. new double[field.Uncentred]];
        }

        (int parts, bool gain) = (field.Count, problem.Domain.IsGain);
        double[] means = [.. field.Means ?? new double[field.Parts.Length], .. new double[field.Coarse.Length]];
        if (!field.KeepsMean || (!gain && field.Coarse.Length == 0 && (field.Means is not null || parts == 0)))
        {
            return means;
        }

        // Brightness needs a little more than a logarithm of mean 0, and enlarging moves a mean. The parts share the rest by their energy.
        double[] sums = Totals(problem, field, means, parts + 2, (rows, add) =>
        {
            for (int part = 0; part < parts; part++)
            {
                add[part] += Sums.Dot(rows.Parts[part], rows.Parts[part]);
            }

            rows.Compose(gain);
            ZeroNaN(rows.Reader.Values, rows.Work);
            add[parts] += Sums.Dot(gain ? rows.Work : rows.Reader.Counts, rows.Reader.Counts);
            add[parts + 1] += Sums.Dot(rows.Noise, rows.Reader.Counts);
        });
        double share = sums[parts + 1] / sums[parts], rest = gain ? -Math.Log(1 - share) : share, energy = sums[..parts].Sum();
        return [.. means.Select((mean, part) => mean + (energy > 0 && double.IsFinite(rest) ? rest * (double.IsFinite(energy) ? sums[part] / energy : 1.0 / parts) : 0))];
    }

    /// <summary>The centres with which a selection has no step at its rim. The parts share the change equally.</summary>
    private double[] Joined(Problem problem, NoiseField field, double[] centres, Rim? rim)
    {
        if (rim is null || !field.KeepsMean)
        {
            return centres;
        }

        var bands = new List<double>[Bands.Count(problem.Shape)];
        Walk(problem, field, centres, 0, problem.Shape.Depth, (rows, band, i) => rim.Collect(band.Z, band.First + i, rows, field.Count, bands[band.Index] ??= []));
        double step = Rim.Step(bands.SelectMany(band => band));
        return [.. centres.Select(centre => centre + step / centres.Length)];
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
            NoiseRows rows = scratch[worker] ??= new NoiseRows(new RowReader(width));
            rows.Fetch(field, band);
            for (int i = 0; i < band.Count; i++)
            {
                rows.Read(problem, band, i, centres);
                visit(rows, band, i);
            }
        });
}

using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Signal;

namespace Vsnr.Pipeline;

/// <summary>
/// Lets a solver of single planes use their neighbours in a volume. Stripes that last (<see cref="Filter.Pooling"/>) are sought in planes
/// that are blended with their neighbours, where the specimen is fainter and they are not, and their noise is blended again.
/// Stripes that do not (<see cref="Filter.Coupling"/>) are sought twice: as they are, and then without the specimen that the cleaned
/// neighbours predict. The two estimates err differently, and are averaged.
/// </summary>
internal sealed unsafe class ThroughPlanes(Shape straight, Filter filter, Arena arena)
{
    // The level of the second solve over the first, since less of the specimen is in the way.
    private const double Bolder = 1.3;

    // A sparse prior shrinks what it finds, and a better estimate can take back this share, at full coupling or pooling.
    private const double Shrinkage = 0.08;

    private readonly RealGrid spare = new(straight, arena), cleaned = new(filter.Coupling > 0 ? straight : new Shape(1, 1), arena);

    public static bool Applies(Filter filter) => filter.Coupling > 0 || filter.Pooling > 0;

    /// <summary>Replaces the planes by their noise.</summary>
    /// <param name="values">The straight signal, NaN where it does not count.</param>
    /// <param name="solve">Replaces all planes of a grid by their noise, at a multiple of the level.</param>
    /// <param name="team">The threads.</param>
    public Outcome Solve(RealGrid values, Func<RealGrid, double, Outcome> solve, Team team)
    {
        (float pooling, float coupling) = ((float)(filter.Pooling ?? 0), (float)(filter.Coupling ?? 0));
        Blend(values, pooling, 1, spare, team);
        if (coupling > 0)
        {
            Bands.ForRows(straight, team, row => spare.WholeRow(row).CopyTo(values.WholeRow(row)));
        }

        Outcome outcome = solve(spare, 1);
        if (coupling > 0)
        {
            Mix(values, 1, spare, -1, cleaned, team);
            Bands.ForRows(straight, team, row => TakePrediction(values, (int)(row / straight.Height), (int)(row % straight.Height), coupling));
            outcome = Outcome.Merge([outcome, solve(values, Bolder)]);
            Mix(values, 0.5f, spare, 0.5f, spare, team);
        }

        double regained = filter.Prior == Prior.L1 ? Shrinkage * Math.Max(coupling, Math.Min(1, 2 * pooling)) : 0;
        Blend(spare, pooling / 2, (float)(1 + regained), values, team);
        return outcome;
    }

    /// <summary>The mean of the two values that are not NaN; if both are, the third.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Between(float before, float after, float own) =>
        float.IsNaN(before) ? float.IsNaN(after) ? own : after : float.IsNaN(after) ? before : (before + after) / 2;

    /// <summary>The plane a step further, reflected at the volume's ends.</summary>
    private int Next(int z, int step) => z + step >= 0 && z + step < straight.Depth ? z + step : Math.Clamp(z - step, 0, straight.Depth - 1);

    private void Blend(RealGrid source, float share, float factor, RealGrid target, Team team) => Bands.ForRows(straight, team, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (row) =>
    {
        (int z, int y) = ((int)(row / straight.Height), (int)(row % straight.Height));
        float* own = source.Row(row), before = source.Row(Next(z, -1), y), after = source.Row(Next(z, 1), y), blended = target.Row(row);
        for (int x = 0; x < source.Pitch; x++)
        {
            blended[x] = factor * (own[x] + share * (Between(before[x], after[x], own[x]) - own[x]));
        }
    });

    private void Mix(RealGrid a, float ofA, RealGrid b, float ofB, RealGrid target, Team team) => Bands.ForRows(straight, team, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (row) =>
    {
        float* first = a.Row(row), second = b.Row(row), mixed = target.Row(row);
        for (int x = 0; x < straight.Width; x++)
        {
            mixed[x] = ofA * first[x] + ofB * second[x];
        }
    });

    /// <summary>Takes a share of the cleaned neighbours off a row. They are blurred over 3 x 3 pixels, since their grain predicts nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakePrediction(RealGrid values, int z, int y, float share)
    {
        float[] columns = new float[straight.Width];
        int up = Math.Max(0, y - 1), down = Math.Min(straight.Height - 1, y + 1), before = Next(z, -1), after = Next(z, 1);
        float* own = cleaned.Row(z, y), row = values.Row(z, y);
        float* b0 = cleaned.Row(before, up), b1 = cleaned.Row(before, y), b2 = cleaned.Row(before, down), a0 = cleaned.Row(after, up), a1 = cleaned.Row(after, y), a2 = cleaned.Row(after, down);
        for (int x = 0; x < columns.Length; x++)
        {
            float middle = Between(b1[x], a1[x], own[x]);
            columns[x] = (middle + Between(Between(b0[x], a0[x], middle), Between(b2[x], a2[x], middle), middle)) / 2;
        }

        for (int x = 0; x < columns.Length; x++)
        {
            row[x] -= share * (columns[x] + Between(columns[Math.Max(0, x - 1)], columns[Math.Min(columns.Length - 1, x + 1)], columns[x])) / 2;
        }
    }
}

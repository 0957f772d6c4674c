namespace Vsnr.Filling;

/// <summary>
/// Fills gaps with the smoothest surface that meets their edges: it minimises Σ wx (∂x u)² + wy (∂y u)². The solution on a grid of half
/// the size starts a few sweeps of over-relaxation (cascadic multigrid; Bornemann and Deuflhard, 1996), so a gap's width costs nothing.
/// </summary>
/// <param name="Width">The values in a row.</param>
/// <param name="WeightX">How much a pixel is tied to its neighbours in the row.</param>
/// <param name="WeightY">How much to those in the column.</param>
/// <param name="Poll">Throws if the call is cancelled.</param>
internal readonly record struct Membrane(int Width, double WeightX, double WeightY, Action Poll)
{
    private const int Sweeps = 24;
    private const double Relaxation = 1.5;

    // Narrow gaps need fewer sweeps. They end when one moves the values by this share of what the first did.
    private const double Settled = 0.01;

    /// <summary>Fills the values that are wanted, which are NaN. Other NaN values say nothing. With no value at all, they stay NaN.</summary>
    public void Fill(double[] values, bool[] wanted)
    {
        if (values.Length == 1 || !wanted.Contains(true))
        {
            return;
        }

        (int height, int half) = (values.Length / Width, (Width + 1) / 2);
        (double[] coarse, bool[] open) = Halve(values, wanted);
        (this with { Width = half }).Fill(coarse, open);
        int[] gaps = [.. Enumerable.Range(0, values.Length).Where(i => wanted[i])];
        foreach (int i in gaps)
        {
            values[i] = coarse[i / Width / 2 * half + i % Width / 2];
        }

        double first = 0, moved = double.PositiveInfinity;
        for (int sweep = 0; sweep < Sweeps && moved > Settled * first; sweep++)
        {
            Poll();
            moved = 0;
            for (int k = 0; k < gaps.Length; k++)
            {
                moved += Relax(values, gaps[sweep % 2 == 0 ? k : gaps.Length - 1 - k], height);
            }

            first = sweep == 0 ? moved : first;
        }
    }

    /// <summary>Moves a value towards its neighbours, and returns how far.</summary>
    private double Relax(double[] values, int i, int height)
    {
        (int y, int x) = Math.DivRem(i, Width);
        (double pull, double weights) = (0, 0);
        void Tie(bool exists, int to, double weight)
        {
            if (exists && !double.IsNaN(values[to]))
            {
                (pull, weights) = (pull + weight * (values[to] - values[i]), weights + weight);
            }
        }

        Tie(x > 0, i - 1, WeightX);
        Tie(x + 1 < Width, i + 1, WeightX);
        Tie(y > 0, i - Width, WeightY);
        Tie(y + 1 < height, i + Width, WeightY);
        double step = weights > 0 ? Relaxation * pull / weights : 0;
        values[i] += step;
        return Math.Abs(step);
    }

    /// <summary>The means of squares of four values. A square is wanted if it has no value, but a pixel that is wanted.</summary>
    private (double[] Values, bool[] Wanted) Halve(double[] values, bool[] wanted)
    {
        (int height, int half) = (values.Length / Width, (Width + 1) / 2);
        double[] means = new double[half * ((height + 1) / 2)];
        (byte[] counts, bool[] open) = (new byte[means.Length], new bool[means.Length]);
        for (int y = 0, i = 0; y < height; y++)
        {
            for (int x = 0; x < Width; x++, i++)
            {
                int square = y / 2 * half + x / 2;
                open[square] |= wanted[i];
                if (!double.IsNaN(values[i]))
                {
                    means[square] += values[i] / 4;
                    counts[square]++;
                }
            }
        }

        for (int square = 0; square < means.Length; square++)
        {
            means[square] *= 4.0 / counts[square];
            open[square] &= counts[square] == 0;
        }

        return (means, open);
    }
}

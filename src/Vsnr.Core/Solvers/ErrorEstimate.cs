using System.Numerics;
using Vsnr.Simd;

namespace Vsnr.Solvers;

/// <summary>
/// Estimates the relative error of the noise from its sketches (see <see cref="Tally"/>). It compares how far the
/// noise moved in the last stretch of iterations and in the one before, and sums the geometric series that they
/// begin. The stretches grow with the iterations, so slow creep adds up and is seen.
/// </summary>
/// <param name="sketchLength">The floats in a sketch.</param>
/// <param name="pixels">The pixels that count.</param>
/// <param name="tolerance">The error that is aimed at.</param>
/// <param name="longTail">Whether the error falls more slowly than any such series, as under the l1 and linf priors.</param>
/// <param name="powerLaw">Whether it falls about as one over the iterations, as it does at first under an l1 prior with a fixed weight.</param>
/// <param name="faint">If above 0: once sparse sources have gathered, noise that is fainter than this counts as this strong.</param>
internal sealed class ErrorEstimate(int sketchLength, long pixels, double tolerance, bool longTail, bool powerLaw, double faint = 0)
{
    private const int Kept = 32;
    private const int LongSolve = 20;
    private const int Patience = 100;
    private const double FineTolerance = 0.003;
    private const double SlowestRatio = 0.85;

    // From this many iterations on, a power law's error is seldom more than twice the move in the last fifth of them.
    private const int PowerLawAfter = 15;
    private const int Gathered = 25;

    private readonly SortedList<int, float[]> sketches = [];
    private readonly Stack<float[]> spare = [];
    private readonly float[] difference = new float[sketchLength];
    private readonly double[] lastThree = new double[3];
    private int latest = -1;
    private int origin;

    /// <summary>Where to write the sketch of the next iterate.</summary>
    public Span<float> NextSketch()
    {
        latest++;
        int stride = (int)BitOperations.RoundUpToPowerOf2((uint)(latest / Kept + 1));
        for (int i = sketches.Count - 1; i >= 0; i--)
        {
            if (sketches.Keys[i] % stride != 0)
            {
                spare.Push(sketches.Values[i]);
                sketches.RemoveAt(i);
            }
        }

        return sketches[latest] = spare.TryPop(out float[]? sketch) ? sketch : new float[sketchLength];
    }

    /// <summary>Notes that the problem has changed, so that earlier iterates say nothing of the solution.</summary>
    public void Restart() => origin = latest;

    /// <summary>The estimate, at most 1. Call it once for each sketch.</summary>
    public double Estimate()
    {
        // In a long solve the noise oscillates, and can pass by where it was for an iteration or two.
        int age = latest - origin;
        lastThree[latest % lastThree.Length] = Extrapolate(age);
        return age < LongSolve ? lastThree[latest % lastThree.Length] : lastThree.Max();
    }

    private double Extrapolate(int age)
    {
        if (age < 4)
        {
            return 1;
        }

        double remaining = powerLaw && age >= PowerLawAfter && tolerance >= FineTolerance ? 2 * Distance(latest, AtOrBefore(latest - age / 5)) : SumSeries(age);

        // The noise can be next to 0, as it often is under an l1 prior, and then has no relative error worth waiting for.
        double negligible = (age >= Gathered && faint > 0 ? faint : longTail ? 1e-2 : latest < Patience ? 1e-6 : 1e-3) * Math.Sqrt(pixels);
        return Math.Min(1, remaining / Math.Max(negligible, Math.Sqrt(Sums.OfSquares(sketches[latest]))));
    }

    private double SumSeries(int age)
    {
        // A solve that takes long has slow parts, which move only at one end of the penalty schedule.
        int stretch = Math.Max(2, (int)(age * Math.Min(0.45, 0.15 + age * 0.008)));
        int middle = AtOrBefore(latest - stretch), first = AtOrBefore(Math.Max(0, 2 * middle - latest));
        double recent = Distance(latest, middle), ratio = Math.Min(recent / Distance(middle, first), SlowestRatio);

        // An oscillation whose period fits the stretch comes back to where it was, so a long stretch is also looked into.
        recent = stretch < 6 ? recent : Math.Max(recent, Distance(latest, AtOrBefore(latest - (int)(0.62 * stretch))));

        // Fast parts can hide slow ones, so never expect much less than the last stretch again. That is cautious for a
        // long stretch, but the finer the tolerance, the more there is that could be hidden.
        double leastShare = tolerance < FineTolerance ? 1 : Math.Clamp(5.0 / stretch, 0.5, 1);
        return recent == 0 ? 0 : recent * Math.Max(leastShare, ratio / (1 - ratio)) * (longTail ? 2 : 1);
    }

    private int AtOrBefore(int iteration) => sketches.Keys.Last(kept => kept <= iteration);

    private double Distance(int a, int b)
    {
        ReadOnlySpan<float> left = sketches[a], right = sketches[b];
        for (int i = 0; i < difference.Length; i += Lanes.Count)
        {
            (new Vector<float>(left[i..]) - new Vector<float>(right[i..])).CopyTo(difference, i);
        }

        return Math.Sqrt(Sums.OfSquares(difference));
    }
}

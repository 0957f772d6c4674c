using Vsnr.Simd;

namespace Vsnr.Solvers;

/// <summary>Estimates the relative error of the noise from how its sketch has been moving.</summary>
internal sealed class ErrorEstimate(int sketchLength)
{
    private readonly List<float[]> sketches = [];
    private readonly float[] difference = new float[sketchLength];

    public static List<float[]>? Trace { get; set; }

    public Span<float> NextSketch()
    {
        sketches.Add(new float[sketchLength]);
        Trace?.Add(sketches[^1]);
        return sketches[^1];
    }

    public double Estimate()
    {
        int k = sketches.Count - 1;
        double norm = Math.Sqrt(Sums.OfSquares(sketches[k]));
        if (k < 3)
        {
            return 1;
        }

        return norm == 0 ? 0 : Distance(k, k - Math.Max(2, k / 4)) / norm;
    }

    private double Distance(int a, int b)
    {
        for (int i = 0; i < difference.Length; i++)
        {
            difference[i] = sketches[a][i] - sketches[b][i];
        }

        return Math.Sqrt(Sums.OfSquares(difference));
    }
}

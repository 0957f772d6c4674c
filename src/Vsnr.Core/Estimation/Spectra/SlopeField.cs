using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>The influence function q, which bounds a gradient g: g / √(1 + |g|²/ε²), or g / (1 + |g|²/ε²) if it redescends.</summary>
/// <param name="Softness">ε in typical steps. With infinity, q is the identity.</param>
/// <param name="Redescends">Whether it silences edges, and listens to the calm parts alone.</param>
internal readonly record struct Influence(double Softness, bool Redescends = false)
{
    /// <summary>Gives edges the weight that they have in total variation.</summary>
    public static Influence Huber => new(1);

    public static Influence Redescending => new(1.5, true);
}

/// <summary>
/// The field whose spectrum is judged: y = h·∇b + q(∇u), where b is the noise found so far, u = u0 - b, and
/// q is an influence function. With h the mean slope of q, its sensitivity, y is
/// to first order h·∇(true noise) + q(∇(true scene)), however good or bad b is.
/// </summary>
internal sealed class SlopeField
{
    private const int Probes = 6000;

    // No step counts for more than this many typical ones in a mean.
    private const double Steepest = 100;

    private readonly List<(float X, float Y)> gradients = [];
    private readonly double xx, xy, yy;
    private readonly float inverseKneeSquared;

    /// <param name="inputs">Patches of u0, all of one size.</param>
    /// <param name="scenes">The same patches of u.</param>
    /// <param name="influence">q.</param>
    public SlopeField(Patch[] inputs, Patch[] scenes, Influence influence)
    {
        (Inputs, Scenes, Influence) = (inputs, scenes, influence);
        List<double> before = [], after = [];
        int valid = 0;
        foreach ((Patch input, Patch scene) in inputs.Zip(scenes))
        {
            foreach ((int x, int y) in input.Scatter(Probes / inputs.Length))
            {
                (float gx, float gy) = input.Gradient(x, y);
                valid += float.IsNaN(gx + gy) ? 0 : 1;
                if (gx * gx + gy * gy > 0)
                {
                    before.Add(Math.Sqrt(gx * gx + gy * gy));
                    (gx, gy) = scene.Gradient(x, y);
                    after.Add(Math.Sqrt(gx * gx + gy * gy));
                }

                if (!float.IsNaN(gx + gy) && !input.IsFlatAround(x, y))
                {
                    gradients.Add(scene.Gradient(x, y));
                }
            }
        }

        TypicalStep = after.Count == 0 ? 1 : Math.Max(Statistics.Median(after), Leftover * Statistics.Median(before));
        Unevenness = Math.Max(1, after.DefaultIfEmpty().Average(step => Math.Min(step, Steepest * TypicalStep)) / TypicalStep);
        LiveShare = gradients.Count == 0 ? 0 : (double)gradients.Count / valid;
        (inverseKneeSquared, xx, xy, yy) = Curvature();
    }

    private SlopeField(SlopeField other, double softness)
    {
        (Inputs, Scenes, gradients, Influence) = (other.Inputs, other.Scenes, other.gradients, new Influence(softness));
        (TypicalStep, Unevenness, LiveShare) = (other.TypicalStep, other.Unevenness, other.LiveShare);
        (inverseKneeSquared, xx, xy, yy) = Curvature();
    }

    public Patch[] Inputs { get; }

    public Patch[] Scenes { get; }

    public Influence Influence { get; }

    /// <summary>The median of |∇u| where the input is not flat.</summary>
    public double TypicalStep { get; }

    /// <summary>The mean of |∇u| over its median: large where a few objects lie on a calm background.</summary>
    public double Unevenness { get; }

    /// <summary>ε.</summary>
    public double Knee => TypicalStep * Influence.Softness;

    /// <summary>Whether q is the identity, as for H1.</summary>
    public bool IsLinear => double.IsInfinity(Knee);

    /// <summary>The share of the valid pixels outside flat or saturated areas, which show neither scene nor stripes.</summary>
    public double LiveShare { get; }

    /// <summary>The direction in which the scene changes least. There h is greatest.</summary>
    public Direction Grain => new(double.RadiansToDegrees(Math.Atan2(2 * xy, xx - yy)) / 2);

    /// <summary>h, for noise without a direction.</summary>
    public double MeanSensitivity => Math.Max(1e-6, (xx + yy) / 2);

    public SlopeField WithSoftness(double softness) => new(this, softness);

    /// <summary>h, for stripes in a direction.</summary>
    public double Sensitivity(Direction along) => Math.Max(1e-6, xx * along.Sin * along.Sin - 2 * xy * along.Sin * along.Cos + yy * along.Cos * along.Cos);

    public Slopes Slopes(Direction along) => new(gradients, along, Steepest * TypicalStep);

    /// <summary>The share of the mean slope that fibres along a direction make, beyond what chance gives.</summary>
    public double FibreShare(Direction along) => Math.Max(0, Slopes(along).OfFibres() / (TypicalStep * Unevenness) - FibreChance);

    /// <summary>q, with 0 for differences that do not count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Vector<float> X, Vector<float> Y) Bounded((Vector<float> X, Vector<float> Y) g)
    {
        Vector<float> square = Vector<float>.One + (g.X * g.X + g.Y * g.Y) * inverseKneeSquared,
            scale = Vector<float>.One / (Influence.Redescends ? square : Vector.SquareRoot(square));
        return (Patch.ZeroIfNaN(g.X * scale), Patch.ZeroIfNaN(g.Y * scale));
    }

    /// <summary>One row of y in one patch, times a weight for the row and one for each column.</summary>
    public void Row(int patch, int y, float sensitivity, float rowWeight, float[] columnWeights, Span<float> fieldX, Span<float> fieldY)
    {
        Patch input = Inputs[patch], scene = Scenes[patch];
        for (int x = 0, width = input.Width; x < width; x += Vector<float>.Count)
        {
            (Vector<float> X, Vector<float> Y) rest = scene.Gradients(x, y), q = Bounded(rest);
            if (input != scene)
            {
                (Vector<float> X, Vector<float> Y) whole = input.Gradients(x, y);
                q = (q.X + Patch.ZeroIfNaN(whole.X - rest.X) * sensitivity, q.Y + Patch.ZeroIfNaN(whole.Y - rest.Y) * sensitivity);
            }

            Vector<float> weight = new Vector<float>(columnWeights, x) * rowWeight;
            (q.X * weight).CopyTo(fieldX[x..]);
            (q.Y * weight).CopyTo(fieldY[x..]);
        }
    }

    /// <summary>1/ε², and the mean derivative of q.</summary>
    private (float Inverse, double XX, double XY, double YY) Curvature()
    {
        (double XX, double XY, double YY) sum = default;
        foreach ((float gx, float gy) in gradients)
        {
            double u = gx / Knee, v = gy / Knee, square = 1 + u * u + v * v,
                weight = 1 / ((Influence.Redescends ? square : Math.Sqrt(square)) * gradients.Count), bend = (Influence.Redescends ? 2 : 1) / square;
            sum = (sum.XX + (1 - bend * u * u) * weight, sum.XY - bend * u * v * weight, sum.YY + (1 - bend * v * v) * weight);
        }

        return ((float)(1 / (Knee * Knee)), sum.XX, sum.XY, sum.YY);
    }
}

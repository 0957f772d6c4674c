using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Memory;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>The power of lines of one direction and size, in the signal's unit: that of the detail across them, averaged along pieces.</summary>
/// <param name="Along">For pieces in their direction.</param>
/// <param name="Beside">For pieces that are turned a little to either side, which is what the scene would give alone.</param>
internal readonly record struct Prominence(double Along, double Beside)
{
    // Steps count up to this many times the typical one, so that a hot pixel cannot decide.
    private const float Steepest = 20;
    private const int LongestPiece = 128;
    private const int WidestBox = 32;

    public double Excess => Along - Beside;

    public bool StandsOut => Along > VisibleLines * Beside;

    /// <summary>For lines of a size that run down the columns of a view's first plane.</summary>
    public static Prominence Of(StraightView view, double length, double width)
    {
        int box = (int)Math.Clamp(Math.Round(1.5 * width), 1, Math.Clamp(view.Shape.Width / 8, 1, WidestBox));
        int piece = (int)Math.Min(Math.Clamp(2 * length, 16 * box, Math.Max(LongestPiece, 32 * box)), view.Shape.Height);
        double turn = Math.Min(0.6, (4.0 + 5 * box) / piece), unit = view.Unit * view.Unit;
        double Power(double slope) => unit * Summed(view.Values, piece, box, slope);
        return new Prominence(Power(0), (Power(-turn) + Power(turn)) / 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe double Summed(RealGrid values, int piece, int box, double slope)
    {
        (int width, int height, _) = values.Shape;
        int margin = (int)(Math.Abs(slope) * piece) + 1;
        float[] sums = new float[width + 2 * margin + Vector<float>.Count];
        double energy = 0;
        for (int y = 0; y < height / piece * piece; y++)
        {
            float* row = values.Row(0, y);
            for (int x = 0, at = margin + (int)Math.Round(slope * (y % piece)); x < width - 1; x += Vector<float>.Count, at += Vector<float>.Count)
            {
                Vector<float> step = Vector.Load(row + x + 1) - Vector.Load(row + x);
                (new Vector<float>(sums, at) + (Vector.ClampNative(step, new(-Steepest), new(Steepest)) & Vector.Equals<float>(step, step))).CopyTo(sums, at);
            }

            for (int x = 0; (y + 1) % piece == 0 && x + 2 * box < sums.Length; x++)
            {
                // The difference of two neighbouring boxes.
                double detail = 0;
                for (int i = 0; i < 2 * box - 1; i++)
                {
                    detail += sums[x + i] * Math.Min(i + 1, 2 * box - 1 - i);
                }

                energy += detail * detail;
            }

            Array.Clear(sums, 0, (y + 1) % piece == 0 ? sums.Length : 0);
        }

        return energy / ((double)piece * width * height * box * box);
    }
}

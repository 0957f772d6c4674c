using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Vsnr.Execution;
using Vsnr.Memory;

namespace Vsnr.Signal;

/// <summary>
/// Straightens rings: a column for each pixel of radius, and a row for each pixel round the largest circle that would fit the image.
/// If the centre is outside the image, the rows cover only the sector in which the image lies.
/// </summary>
internal sealed record Polar : Warp
{
    // A narrow image gets up to this many times the rows, so that two of them cross it at its far end.
    private const int MostRows = 8;

    private readonly double x;
    private readonly double y;
    private readonly int inner;

    // The sector, in half turns.
    private readonly double start;
    private readonly double span = 2;

    public Polar(Shape image, double x, double y)
    {
        (this.x, this.y, Loaded) = (x, y, image);
        inner = (int)double.Hypot(x - Math.Clamp(x, 0, image.Width - 1), y - Math.Clamp(y, 0, image.Height - 1));
        double outer = double.Hypot(Math.Max(x, image.Width - 1 - x), Math.Max(y, image.Height - 1 - y));
        (double dx, double dy) = ((image.Width - 1) / 2.0 - x, (image.Height - 1) / 2.0 - y);
        IsClosed = Math.Abs(dx) <= image.Width / 2.0 && Math.Abs(dy) <= image.Height / 2.0;
        if (!IsClosed)
        {
            double Corner(int i) => Math.IEEERemainder(double.Atan2Pi(dy + (i / 2 - 0.5) * image.Height, dx + (i % 2 - 0.5) * image.Width) - double.Atan2Pi(dy, dx), 2);

            double[] corners = [.. Enumerable.Range(0, 4).Select(Corner)];
            (start, span) = (double.Atan2Pi(dy, dx) + corners.Min(), corners.Max() - corners.Min());
        }

        (double narrow, double arc) = (Math.Min(image.Width, image.Height), Math.PI * span * (outer + 1));
        double rows = Math.Min(arc, Math.Clamp(2 * arc / narrow, Math.PI * narrow, MostRows * Math.PI * narrow));
        Straight = image with { Width = (int)outer + 2 - inner, Height = 4 * (int)Math.Ceiling(rows / 4) };
    }

    public double RowsPerDegree => Straight.Height / (180 * span);

    public override double Spacing(int column) => span * Math.PI * (inner + column + 0.5) / Straight.Height;

    public override void Straighten(RealGrid image, RealGrid straight, Team team) => Bands.ForRows(Straight, team, row =>
    {
        (int z, int s) = ((int)(row / Straight.Height), (int)(row % Straight.Height));
        (double sin, double cos) = double.SinCosPi(start + span * (s + 0.5) / Straight.Height);
        Span<float> target = straight.WholeRow(row);
        target.Fill(float.NaN);
        for (int column = 0; column < Straight.Width; column++)
        {
            target[column] = Read(image, z, x + (inner + column) * cos, y + (inner + column) * sin);
        }
    });

    public override void Restore(RealGrid straight, RealGrid image, Team team) => Bands.ForRows(Loaded, team, row =>
    {
        (int z, int line) = ((int)(row / Loaded.Height), (int)(row % Loaded.Height));
        Span<float> target = image.Values(z, line);
        for (int column = 0; column < target.Length; column++)
        {
            // The noise is smooth along a ring, so the nearest row will do.
            (double dx, double dy) = (column - x, line - y);
            int s = Math.Min(Straight.Height - 1, (int)((double.Atan2Pi(dy, dx) - start + 4) % 2 / span * Straight.Height));
            target[column] = At(straight.Values(z, s), Math.Sqrt(dx * dx + dy * dy) - inner);
        }
    });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float Read(RealGrid image, int z, double column, double row)
    {
        if (column < -0.5 || row < -0.5 || column >= Loaded.Width - 0.5 || row >= Loaded.Height - 0.5)
        {
            return float.NaN;
        }

        ((int left, Vector256<float> across), (int top, Vector256<float> down)) = (Around(column), Around(row));
        Vector256<float> sum = default;
        for (int tap = 0; tap < Taps; tap++)
        {
            sum += From(image.Values(z, Math.Clamp(top + tap, 0, Loaded.Height - 1)), left) * down[tap];
        }

        float value = Vector256.Sum(sum * across);
        return float.IsNaN(value) ? image.Values(z, (int)(row + 0.5))[(int)(column + 0.5)] : value;
    }
}

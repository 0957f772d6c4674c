using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Vsnr.Execution;
using Vsnr.Fourier;
using Vsnr.Memory;
using Vsnr.Simd;

namespace Vsnr.Signal;

/// <summary>
/// Straightens rings: a column for each pixel of radius, and a row for each pixel round the largest circle that would fit the image,
/// up to a limit. Where rows lie further apart than pixels, each is a mean along its arc.
/// If the centre is outside the image, the rows cover only the sector in which the image lies.
/// </summary>
internal sealed record Polar : Warp
{
    // A narrow image gets up to this many times the rows, so that two of them cross it at its far end.
    private const int MostRows = 8;

    // Rings change slowly along themselves, so only a narrow image gets more rows than this.
    private const int EnoughRows = 512;

    // The most pixels from one reading along an arc to the next.
    private const double ReadingGap = 1.5;

    private readonly double x;
    private readonly double y;
    private readonly int inner;

    // The sector, in half turns.
    private readonly double start;
    private readonly double span = 2;

    /// <param name="image">The image.</param>
    /// <param name="x">The centre's column.</param>
    /// <param name="y">Its row.</param>
    /// <param name="overlap">The degrees by which each end of a circle goes on beyond its cut. The noise is taken from between those.</param>
    public Polar(Shape image, double x, double y, double overlap = 0)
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
        double rows = Math.Min(arc, Math.Clamp(2 * arc / narrow, Math.Min(EnoughRows, Math.PI * narrow), MostRows * Math.PI * narrow));

        if (IsClosed && overlap > 0)
        {
            (start, span, rows, IsClosed) = (-overlap / 180, 2 + overlap / 90, rows * (1 + overlap / 180), false);
        }

        // A closed grid is solved with periodic borders, so its own size is that of the transforms.
        Straight = image with { Width = FastLength.AtLeast((int)outer + 2 - inner), Height = 4 * FastLength.AtLeast((int)Math.Ceiling(rows / 4)) };
    }

    public double RowsPerDegree => Straight.Height / (180 * span);

    public override Polar WithoutOverlap() => new(Loaded, x, y);

    public override double Spacing(int column) => span * Math.PI * (inner + column + 0.5) / Straight.Height;

    public override void Straighten(RealGrid image, RealGrid straight, Team team) => Bands.ForRows(Straight, team, row =>
    {
        (int z, int s) = ((int)(row / Straight.Height), (int)(row % Straight.Height));
        Span<float> target = straight.WholeRow(row);
        target.Fill(float.NaN);
        (double Sin, double Cos)[] rays = [];
        for (int column = 0; column < Straight.Width; column++)
        {
            if ((int)(Spacing(column) / ReadingGap) + 1 is var readings && readings != rays.Length)
            {
                rays = [.. Enumerable.Range(0, readings).Select(i => double.SinCosPi(start + span * (s + (i + 0.5) / readings) / Straight.Height))];
            }

            target[column] = Mean(image, z, inner + column, rays);
        }
    });

    public override void Restore(RealGrid straight, RealGrid image, Team team) => Bands.ForRows(Loaded, team, row =>
    {
        (int z, int line) = ((int)(row / Loaded.Height), (int)(row % Loaded.Height));
        Span<float> target = image.WholeRow(row);
        double dy = line - y;

        // The noise is smooth along a ring, so the nearest row will do. Angles are taken from the middle of the sector.
        (double sin, double cos) = double.SinCosPi(start + span / 2);
        for (int column = 0; column < Loaded.Width; column += Lanes.Count)
        {
            Vector<float> across = Vector<float>.Indices + new Vector<float>((float)(column - x));
            Vector<float> turns = Elementary.Turns(across * (float)cos + new Vector<float>((float)(dy * sin)), new Vector<float>((float)(dy * cos)) - across * (float)sin);
            Vector.ClampNative((turns * (float)(2 / span) + new Vector<float>(0.5f)) * Straight.Height, default, new(Straight.Height - 1)).CopyTo(target[column..]);
        }

        for (int column = 0; column < Loaded.Width; column++)
        {
            target[column] = At(straight.Values(z, float.ConvertToIntegerNative<int>(target[column])), Math.Sqrt((column - x) * (column - x) + dy * dy) - inner);
        }
    });

    /// <summary>The mean at a radius on some rays; NaN if one of them meets nothing there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe float Mean(RealGrid image, int z, double radius, (double Sin, double Cos)[] rays)
    {
        Vector256<float> sum = default;
        foreach ((double sin, double cos) in rays)
        {
            (double column, double row) = (x + radius * cos, y + radius * sin);
            if (!(column >= Taps && row >= Taps && column < Loaded.Width - Taps && row < Loaded.Height - Taps))
            {
                return CarefulMean(image, z, radius, rays);
            }

            (int left, int top) = (Around(column, out float* across), Around(row, out float* down));
            float* corner = image.Row(z, top) + left;
            Vector256<float> even = default, odd = default;
            for (int tap = 0; tap < Taps; tap += 2, corner += 2 * image.Pitch)
            {
                even = Vector256.MultiplyAddEstimate(Vector256.Load(corner), Vector256.Create(down[tap]), even);
                odd = Vector256.MultiplyAddEstimate(Vector256.Load(corner + image.Pitch), Vector256.Create(down[tap + 1]), odd);
            }

            sum = Vector256.MultiplyAddEstimate(even + odd, Vector256.Load(across), sum);
        }

        return Total(sum) is var total && float.IsNaN(total) ? CarefulMean(image, z, radius, rays) : total / rays.Length;
    }

    /// <summary>The same, near the border or pixels that do not count.</summary>
    private float CarefulMean(RealGrid image, int z, double radius, (double Sin, double Cos)[] rays)
    {
        float sum = 0;
        for (int i = 0; i < rays.Length && !float.IsNaN(sum); i++)
        {
            sum += Read(image, z, x + radius * rays[i].Cos, y + radius * rays[i].Sin);
        }

        return sum / rays.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe float Read(RealGrid image, int z, double column, double row)
    {
        if (column < -0.5 || row < -0.5 || column >= Loaded.Width - 0.5 || row >= Loaded.Height - 0.5)
        {
            return float.NaN;
        }

        (int left, int top) = (Around(column, out float* across), Around(row, out float* down));
        Vector256<float> sum = default;
        for (int tap = 0; tap < Taps; tap++)
        {
            sum += From(image.Values(z, Math.Clamp(top + tap, 0, Loaded.Height - 1)), left) * down[tap];
        }

        float value = Total(sum * Vector256.Load(across));
        return float.IsNaN(value) ? image.Values(z, (int)(row + 0.5))[(int)(column + 0.5)] : value;
    }
}

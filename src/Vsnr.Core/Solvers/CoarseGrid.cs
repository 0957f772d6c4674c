using System.Runtime.CompilerServices;
using Vsnr.Filters;
using Vsnr.Fourier;

namespace Vsnr.Solvers;

/// <summary>
/// A 2D grid that keeps every line across some stripes, and only a few places along them. Their ridge of the spectrum
/// folds onto it without overlap. It samples φ * b, where φ is the difference across the stripes, smoothed along them.
/// </summary>
internal sealed class CoarseGrid
{
    // The distance between samples, in lengths of the shortest stripes. Under the finest, in pixels, it would cost more than it saves.
    private const double Stride = 0.6;
    private const int FinestStride = 12;

    // Stripes as long as the grid are cut short by it, which widens their ridge.
    private const int UsualSamples = 48;
    private const int FewestSamples = 12;

    // Each direction costs as much as the first, and they share the gain.
    private const int MostDirections = 3;

    // φ passes all up to this share of the coarse grid's highest frequency.
    private const float Passband = 0.2f;

    // The edge of the spectrum would cut the ridge of thin oblique stripes, so it is faded out over this many radians.
    // That spreads φ over some pixels across.
    private const double ThinBandwidth = 4;
    private const double Fade = 1;
    private const double FadeMargin = 6;

    private readonly Shape grid;

    // What a step in each frequency index adds to the frequency along the stripes, over the coarse grid's highest.
    private readonly (float X, float Y) along;

    private readonly Func<(Term[], Term[])> tabulate;
    private Term[] differenceX = [], differenceY = [];

    private CoarseGrid(GridLayout layout, Streak streak, int samples)
    {
        grid = layout.Grid;
        int axis = streak.MainAxis;
        Shape = axis == 0 ? new Shape(samples, grid.Height) : new Shape(grid.Width, samples);
        double stride = (double)grid[axis] / samples / Math.Abs(streak[axis]);
        along = ((float)(2 * stride * streak.X / grid.Width), (float)(2 * stride * streak.Y / grid.Height));

        // Of the forward and the backward difference along y, the one that is in phase with that along x on the ridge.
        (double hx, double hy) = (layout.DifferenceWeights[0], layout.DifferenceWeights[1]);
        double norm = double.Hypot(hx * streak.Y, hy * streak.X) + double.Epsilon;
        bool fades = streak.IsOblique && layout.Patterns.Any(pattern => pattern.Bandwidth(1 - axis) > ThinBandwidth);
        tabulate = () => (
            Difference(grid.Width, -streak.Y * hx * hx / norm, 1, fades && axis == 1),
            Difference(grid.Height, streak.X * hy * hy / norm, streak.X * streak.Y > 0 ? -1 : 1, fades && axis == 0));

        // A sample counts as padding only if all of φ lies there.
        float[] Inside(int side) =>
            Coverage(layout.Image[side], grid[side], Shape[side], stride * Math.Abs(streak[side]) + (fades && side != axis ? FadeMargin : 1));
        (InsideX, InsideY) = (Inside(0), Inside(1));
    }

    public Shape Shape { get; }

    /// <summary>Their product is 1 at a sample that feels the image, and 0 at one in the padding.</summary>
    public float[] InsideX { get; }

    /// <inheritdoc cref="InsideX"/>
    public float[] InsideY { get; }

    /// <summary>One grid for each direction of long stripes. Whole lines along an axis never end in the padding, and need none.</summary>
    public static CoarseGrid[] For(GridLayout layout)
    {
        if (layout.Periodic || layout.Dimensions == 3)
        {
            return [];
        }

        Streak[] streaks = [.. layout.Patterns.Select(pattern => pattern.Streak).OfType<Streak>()
            .Where(streak => (streak.IsOblique || double.IsFinite(streak.Length)) && FinestStride * Samples(streak) <= layout.Grid[streak.MainAxis])
            .OrderBy(streak => streak.Length).DistinctBy(streak => (streak.X, streak.Y))];
        return streaks.Length > MostDirections ? []
            : [.. streaks.Select(streak => new CoarseGrid(layout, streak, FastLength.AtLeast((int)Samples(streak))))];

        double Samples(Streak streak)
        {
            (int length, double reach) = (layout.Grid[streak.MainAxis], streak.Length * Math.Abs(streak[streak.MainAxis]));
            return Math.Max(Math.Clamp(length / FinestStride, FewestSamples, UsualSamples), length / (Stride * reach));
        }
    }

    /// <summary>Readies <see cref="Symbol"/>, which a short solve never needs.</summary>
    public void Prepare() => (differenceX, differenceY) = differenceX.Length > 0 ? (differenceX, differenceY) : tabulate();

    /// <summary>The signed y frequencies outside which <see cref="Symbol"/> is 0 at one x frequency.</summary>
    public (int First, int Last) Support(int kx)
    {
        (int lowest, int highest, double atZero) = (-(grid.Height / 2), (grid.Height - 1) / 2, kx * along.X);
        if (along.Y == 0)
        {
            return (lowest, Math.Abs(atZero) < 1 ? highest : lowest - 1);
        }

        (double centre, double reach) = (-atZero / along.Y, 0.999 / Math.Abs(along.Y));
        return ((int)Math.Ceiling(Math.Clamp(centre - reach, lowest, highest + 1)), (int)Math.Floor(Math.Clamp(centre + reach, lowest - 1, highest)));
    }

    /// <summary>φ̂ within its support, where |φ̂|² ≤ L.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (float Re, float Im) Symbol(int kx, int ky)
    {
        (Term x, Term y) = (differenceX[kx], differenceY[ky < 0 ? ky + grid.Height : ky]);
        float beyond = float.MaxNative(0, (Math.Abs(kx * along.X + ky * along.Y) - Passband) * (1 / (1 - Passband)));
        float window = (1 - beyond * beyond * (3 - 2 * beyond)) * x.Fade * y.Fade;
        return (window * (x.Re + y.Re), window * (x.Im + y.Im));
    }

    private static Term[] Difference(int length, double weight, int sense, bool fades) =>
    [
        .. Enumerable.Range(0, length).Select(k =>
        {
            (double sin, double cos) = double.SinCosPi(2.0 * k / length);
            double edge = fades ? Math.Min(1, Math.Abs(Math.PI - Math.Tau * k / length) / Fade) : 1;
            return new Term((float)(weight * sense * (cos - 1)), (float)(weight * sin), (float)(edge * edge * (3 - 2 * edge)));
        }),
    ];

    private static float[] Coverage(int image, int length, int samples, double margin)
    {
        double spacing = (double)length / samples;
        return [.. Enumerable.Range(0, samples).Select(i =>
            (float)Math.Clamp(0.5 - (Math.Min(i * spacing - (image - 1), length - i * spacing) - margin) / spacing, 0, 1))];
    }

    /// <summary>One axis's part of the difference at one frequency, and its factor of the window.</summary>
    private readonly record struct Term(float Re, float Im, float Fade);
}

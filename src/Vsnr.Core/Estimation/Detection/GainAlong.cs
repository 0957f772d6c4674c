namespace Vsnr.Estimation;

/// <summary>
/// Tells a gain from an offset by following each stripe from the dark into the bright parts. The pilot takes the same from
/// both, so a gain leaves some of the stripe behind, and more the brighter the place. The stripe's slope is read in the
/// dark parts alone, or else a bright fibre would vouch for itself.
/// </summary>
internal static class GainAlong
{
    private const int Probes = 2000;
    private const int MostPixels = 250_000;

    // The quantiles of the brightness below which a pixel is dark, above which it is bright, and that of the brightest.
    private const double Dark = 0.4;
    private const double Bright = 0.5;
    private const double Brightest = 0.97;

    // Near black, a ratio of brightness says more about the offset than about the scene.
    private const double MostContrast = 20;

    // A stripe is followed over this many of its lengths, and at least this many pixels.
    private const double Reach = 2.5;
    private const int Shortest = 32;

    // The power of the brightness at which the stripes grow, and the standard errors by which they must.
    private const double LeastExponent = 0.4;
    private const double MostExponent = 4;
    private const double LeastErrors = 3.3;

    /// <summary>Whether the stripes grow with the brightness along their way.</summary>
    /// <param name="field">The patches, with and without stripes.</param>
    /// <param name="family">The stripes.</param>
    /// <param name="sample">For the values that the patches stand for, which must not be logarithms.</param>
    public static bool Grows(SlopeField field, Family family, Sample sample)
    {
        double[] levels = [.. field.Scenes.SelectMany(scene => scene.Scatter(Probes / field.Scenes.Length).Select(pixel => (double)scene[pixel.X, pixel.Y]))
            .Where(double.IsFinite).DefaultIfEmpty()];
        double floor = Math.Max(
            sample.ValueOf(Statistics.Quantile(levels, Dark / 2)), sample.ValueOf(Statistics.Quantile(levels, Brightest)) / MostContrast);
        if (!(floor > 0))
        {
            return false;
        }

        (double, double) bars = (Statistics.Quantile(levels, Dark), Statistics.Quantile(levels, Bright));
        Piece[] pieces = [.. field.Scenes.SelectMany((_, patch) =>
            Follow(field, patch, family, bars, level => Math.Log(Math.Max(sample.ValueOf(level) / floor, 1))))];

        // What is left is regressed on what was taken, and on that times the brightness.
        double Total(Func<Piece, double> part) => pieces.Sum(piece => piece.Slope * part(piece));
        double taken = Total(piece => piece.Taken), middle = Total(piece => piece.TakenByLevel) / taken, left = Total(piece => piece.Left) / taken;
        double Expected(Piece piece) => (1 + left) * (piece.TakenBySquare - 2 * middle * piece.TakenByLevel + middle * middle * piece.Taken);
        double Growth(Piece piece) => piece.LeftByLevel - middle * piece.Left - left * (piece.TakenByLevel - middle * piece.Taken);

        // Lines that lie within one stripe do not err apart.
        double[] growths = [.. pieces.Chunk((int)(4 * Math.Max(1, family.Main.Width))).Select(lines => lines.Sum(piece => piece.Slope * Growth(piece)))];
        return growths.Sum() / Math.Abs(Total(Expected)) is > LeastExponent and < MostExponent
            && growths.Sum() > LeastErrors * Math.Sqrt(Statistics.Dot(growths, growths));
    }

    /// <summary>The pieces of all lines of a patch, neighbouring lines next to each other.</summary>
    private static Piece[] Follow(SlopeField field, int patch, Family family, (double Dark, double Bright) bars, Func<double, double> logarithm)
    {
        (Patch input, Patch scene, bool steep) = (field.Inputs[patch], field.Scenes[patch], family.Direction.IsSteep);
        ShearedPatch lines = new(input, family.Direction);
        int count = (int)Math.Ceiling(lines.Length / Math.Clamp(Reach * family.Main.Length, Math.Min(Shortest, lines.Length), lines.Length));
        int skip = (int)(field.Inputs.Length * input.Region.Area / MostPixels) + 1;
        var pieces = new Piece[count * lines.Count];
        int[] starts = [.. Enumerable.Range(0, lines.Length).Select(place => place * count / lines.Length * lines.Count + lines.FirstLine(place))];
        double inverseKnee = 1 / field.TypicalStep;
        for (int y = 0; y < input.Height; y += steep ? skip : 1)
        {
            for (int x = 0; x < input.Width; x += steep ? 1 : skip)
            {
                ((float X, float Y) whole, (float X, float Y) rest) = (input.Gradient(x, y), scene.Gradient(x, y));
                (double across, double along, double noise) = steep ? (rest.X, rest.Y, whole.X - rest.X) : (rest.Y, rest.X, whole.Y - rest.Y);
                double level = scene[x, y] + across / 2, aside = 1 + along * along * inverseKnee * inverseKnee,
                    scale = 1 / Math.Sqrt(aside + across * across * inverseKnee * inverseKnee), h = aside * scale * scale * scale;
                ref Piece piece = ref pieces[steep ? starts[y] + x : starts[x] + y];
                if (level <= bars.Dark && h > 0)
                {
                    piece.AddDark(across * scale + h * noise, h);
                }
                else if (level > bars.Bright && h > 0)
                {
                    piece.AddBright(across * scale, h * noise, logarithm(level));
                }
            }
        }

        return pieces;
    }

    /// <summary>Sums along a piece of one line, of the levelled slopes across it.</summary>
    private struct Piece
    {
        // A slope read in a pixel or two is not believed in full.
        private const double Doubt = 2;

        private double darkSlope, darkWeight;

        /// <summary>The stripe's slope in the dark.</summary>
        public readonly double Slope => darkSlope / (darkWeight + Doubt);

        public double Left { get; private set; }

        public double LeftByLevel { get; private set; }

        public double Taken { get; private set; }

        public double TakenByLevel { get; private set; }

        public double TakenBySquare { get; private set; }

        public void AddDark(double slope, double weight) => (darkSlope, darkWeight) = (darkSlope + slope, darkWeight + weight);

        public void AddBright(double left, double taken, double level)
        {
            (Left, LeftByLevel) = (Left + left, LeftByLevel + left * level);
            (Taken, TakenByLevel, TakenBySquare) = (Taken + taken, TakenByLevel + taken * level, TakenBySquare + taken * level * level);
        }
    }
}

namespace Vsnr.Estimation;

/// <summary>
/// Stripes that cross enough exactly flat pixels. Total variation has a kink at such a pixel, which holds the stripe at its
/// true slope against the chance pull of the rest of the scene, so a stronger filter does less harm than usual.
/// </summary>
internal static class FlatLines
{
    private const int Lines = 64;
    private const int Longest = 512;
    private const int Shortest = 16;

    // A stripe keeps its height over this many of its lengths.
    private const double Reach = 3.5;

    // The deviation of one pixel's pull, and the most that a held stripe gives way to the pull of all, in typical steps.
    private const double Pull = 0.7;
    private const float Give = 0.003f;

    // The slope is sought within this many typical steps.
    private const float Bracket = 2;
    private const int Halvings = 12;

    /// <summary>The share of the stripes that are held. None are if they were rounded with the image: it holds them at a rounded slope.</summary>
    public static double HeldShare(SlopeField field, Direction direction, double length)
    {
        Patch first = field.Scenes[0];
        double chord = direction.Chord(first.Width - 1, first.Height - 1) * (direction.IsAxis ? 1 : 0.7);
        int count = (int)Math.Min(Math.Min(Reach * length, chord), Longest);
        if (field.IsRounded || count < Shortest)
        {
            return 0;
        }

        float[] along = new float[count], across = new float[count];
        return field.Scenes.SelectMany(scene => scene.Scatter(Math.Max(1, Lines / field.Scenes.Length)).Select(place =>
        {
            int used = Gather(scene, place, direction, count, (float)field.TypicalStep, along, across);
            return used >= Shortest && IsHeld(along, across, used) ? 1.0 : 0;
        })).Average();
    }

    /// <summary>The slopes that count on a line, in typical steps. The place says where it lies in the room that the patch leaves it.</summary>
    private static int Gather(Patch scene, (int X, int Y) place, Direction direction, int count, float step, float[] along, float[] across)
    {
        double width = (count - 1) * direction.Cos, height = (count - 1) * direction.Sin;
        double left = place.X * (scene.Width - 1 - Math.Abs(width)) / scene.Width - Math.Min(0, width),
            top = place.Y * (scene.Height - 1 - height) / scene.Height;
        int used = 0;
        for (int i = 0; i < count; i++)
        {
            (double Along, double Across) slope = direction.Split(scene.Gradient((int)(left + i * direction.Cos), (int)(top + i * direction.Sin)));
            (along[used], across[used]) = ((float)slope.Along / step, (float)slope.Across / step);
            used += double.IsNaN(slope.Along) ? 0 : 1;
        }

        return used;
    }

    /// <summary>Finds the slope at which the pulls balance, and whether their sum jumps there by more than chance moves it.</summary>
    private static bool IsHeld(float[] along, float[] across, int count)
    {
        float Force(float shift)
        {
            float sum = 0;
            for (int i = 0; i < count; i++)
            {
                float slope = across[i] + shift;
                sum += slope / MathF.Sqrt(slope * slope + along[i] * along[i] + 1e-20f);
            }

            return sum;
        }

        float rest = 0, half = Bracket / 2;
        for (int i = 0; i < Halvings; i++, half /= 2)
        {
            rest += Force(rest) > 0 ? -half : half;
        }

        return Force(rest + Give) - Force(rest - Give) > 2 * Pull * Math.Sqrt(count);
    }
}

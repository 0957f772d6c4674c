namespace Vsnr;

/// <summary>What the colour table of an indexed image says about its pixel values.</summary>
/// <param name="ShowsIntensities">Whether the table is a ramp, or greys with a few colours among them.</param>
/// <param name="Annotations">The values that a grey table sets aside as colours, as Zeiss's SEMs do. Hosts mask the pixels that have them.</param>
internal sealed record Palette(bool ShowsIntensities, int[] Annotations)
{
    // One and a half of 255 levels, since some writers scale 8-bit greys to 16 bits by 256 and others by 257.
    private const double GreyTolerance = 0.006;

    /// <summary>Judges a table of red, green and blue for each entry, from 0 to 1.</summary>
    public static Palette Of(double[] colours)
    {
        int count = colours.Length / 3;
        double[] steps = [.. colours.Skip(3).Select((colour, i) => colour - colours[i])];
        if (steps.All(step => step >= 0) || steps.All(step => step <= 0))
        {
            return new Palette(true, []);
        }

        bool IsGrey(int entry) => Enumerable.Range(3 * entry, 3).All(i => Math.Abs(colours[i] - entry / (count - 1.0)) < GreyTolerance);
        int[] coloured = [.. Enumerable.Range(0, count).Where(entry => !IsGrey(entry))];
        bool mostlyGrey = 4 * coloured.Length <= count;

        // Colours at the ends alone are a way to display clipped pixels, as in ImageJ's HiLo.
        return new Palette(mostlyGrey, mostlyGrey && coloured.Any(entry => entry > 0 && entry < count - 1) ? coloured : []);
    }
}

using Vsnr.Memory;
using Vsnr.Signal;

namespace Vsnr.Theory;

/// <summary>The paper's u0: one plane or volume plus the offset, or the logarithm of that, over the pixels that count.</summary>
/// <param name="Magnitude">‖u0‖ and n.</param>
/// <param name="Spread">The root mean square of u0 minus its mean; 0 if u0 is constant.</param>
/// <param name="IsWhole">Whether every pixel counts.</param>
internal readonly record struct Observation(Magnitude Magnitude, double Spread, bool IsWhole)
{
    /// <summary>Writes (u0 - mean) / <see cref="Spread"/> to <paramref name="target"/>, and NaN where a pixel does not count.</summary>
    public static Observation Load(Image input, Options options, FourierGrid grid, RealGrid target)
    {
        var reader = new RowReader(input.Shape.Width);
        double[] row = reader.NewRow();

        // Measured from a pixel of the image, a constant image has a spread of exactly 0.
        double origin = double.NaN, mean = 0;
        void Walk(Action<int, int> visit)
        {
            foreach ((int z, int y) in grid.RowsOf(input.Shape))
            {
                reader.ReadSignal(new Problem(input, null, Domain.Of(options)), z, y, row);
                visit(z, y);
            }
        }

        void Centre()
        {
            for (int x = 0; x < row.Length; x++)
            {
                origin = double.IsNaN(origin) && reader.Counts[x] > 0 ? row[x] : origin;
                row[x] = reader.Counts[x] > 0 ? row[x] - origin - mean : 0;
            }
        }

        Magnitude whole = default, centred = default;
        double sum = 0;
        Walk((_, _) =>
        {
            whole += Magnitude.Of(row, reader.Counts);
            Centre();
            sum += row.Sum();
        });
        mean = sum / Math.Max(whole.Count, 1);
        Walk((_, _) =>
        {
            Centre();
            centred += Magnitude.Of(row, reader.Counts);
        });
        Walk((z, y) =>
        {
            Centre();
            Span<float> values = target.Values(z, y);
            for (int x = 0; x < values.Length; x++)
            {
                values[x] = reader.Counts[x] == 0 ? float.NaN : centred.Rms > 0 ? (float)(row[x] / centred.Rms) : 0;
            }
        });
        return new Observation(whole, centred.Rms, whole.Count == input.Shape.Count);
    }
}

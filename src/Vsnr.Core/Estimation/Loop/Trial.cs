using Vsnr.Execution;
using Vsnr.Pipeline;
using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>The middle of the middle plane, on which filters are tried out at a small share of the cost of a solve.</summary>
internal sealed class Trial
{
    private const int Pixels = 640 * 640;
    private const int Narrowest = 128;
    private const double Tolerance = 0.05;

    private readonly Shape whole;
    private readonly Team team;

    /// <param name="planes">The planes.</param>
    /// <param name="along">If this is an axis, the window spans the plane along it, since a weight for whole lines depends on their length.</param>
    /// <param name="team">The threads.</param>
    public Trial(Problem planes, Direction? along, Team team)
    {
        (whole, this.team) = (planes.Shape, team);
        int Across(int length) => Math.Max(Narrowest, Pixels / length);
        int side = (int)Math.Sqrt(Pixels);
        (int width, int height) = along is not { IsAxis: true } axis ? (side, side) : axis.IsSteep ? (Across(whole.Height), whole.Height) : (whole.Width, Across(whole.Width));
        Window = StraightView.Middle(StraightView.Few(planes, 1), width, height);
    }

    public Problem Window { get; }

    /// <summary>A filter of the whole plane, for the window.</summary>
    public Filter InWindow(Filter filter) => filter switch
    {
        Rings rings => rings with { CenterX = rings.CenterX - (whole.Width - Window.Shape.Width) / 2, CenterY = rings.CenterY - (whole.Height - Window.Shape.Height) / 2 },
        StripeFilter stripes => stripes with { Fan = stripes.Fan * Shear.Side(Window.Shape, stripes.Angle) / Shear.Side(whole, stripes.Angle), Mirror = Mirror.None },
        _ => filter,
    };

    /// <summary>The window less the noise of some filters of the whole plane.</summary>
    public Problem Without(IEnumerable<Filter> filters, Model model = Model.TV)
    {
        using Cleaner cleaner = new(team);
        return cleaner.Without(Window, new Options { Filters = [.. filters.Select(InWindow)], Model = model, Tolerance = Tolerance });
    }

    /// <summary>The signal of the window, or of what <see cref="Without"/> gave, row after row; NaN where it does not count.</summary>
    public static float[] Read(Problem window)
    {
        (int width, int height, _) = window.Shape;
        RowReader reader = new(width);
        (double[] row, float[] values) = (reader.NewRow(), new float[width * height]);
        for (int y = 0; y < height; y++)
        {
            reader.ReadSignalOrNaN(window, 0, y, row);
            for (int x = 0; x < width; x++)
            {
                values[y * width + x] = (float)row[x];
            }
        }

        return values;
    }
}

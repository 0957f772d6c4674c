using Vsnr.Execution;
using Vsnr.LineSolvers;
using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>A mosaic: shading that <see cref="Repeat"/>s, and seams at which the gain steps.</summary>
internal sealed class TileModel : IModel
{
    private const int SmallestSide = 48;

    // The overlaps that are tried: as shares of a period, or else of the image.
    private static readonly double[] OfPeriod = [0.05, 0.1, 0.2], OfImage = [0.01, 0.025, 0.06];

    public Layer Layer => Layer.Tiles;

    public IEnumerable<Candidate> Propose(Residual residual)
    {
        (Problem given, Team team) = (residual.AsGiven.PlanesAt(1), residual.Team);
        bool named = residual.Brief.Options.Instrument == Instrument.Mosaic;
        if (Math.Min(given.Shape.Width, given.Shape.Height) < SmallestSide)
        {
            return [];
        }

        TileLook[] looks = named ? [new(true, true, true)] : BothAxes(turned => TileScreen.Of(Middle(given, team), given.Domain.IsGain, turned, team));
        if (looks.All(look => look == default))
        {
            return [];
        }

        NoiseModel model = residual.Choice.AsGain;
        if (!named && !model.Domain.IsGain)
        {
            return [];
        }

        PlaneRows plane = Middle(residual.Choice.Under(model).PlanesAt(1), team);
        Repeat?[] repeats = looks.Any(look => look.MayRepeat) ? BothAxes(turned => Repeat.Of(plane, turned, team)) : [null, null];
        Standing standing = repeats.Max(repeat => repeat?.Standing) ?? Standing.Remote;

        // One clear axis, or the user's word, vouches for a faint one.
        Standing least = named || standing == Standing.Clear ? Standing.Plausible : standing;
        double[] periods = [.. repeats.Select(repeat => repeat?.Standing >= least && standing > Standing.Remote ? repeat.Period : 0)];

        // A lattice's edges are no seams.
        bool steps = looks.Any(look => look.MayStep || look.MayBlend) && !repeats.Any(repeat => repeat is { Standing: Standing.Remote } && repeat.Evidence > ClearShading && !named);
        double[] all = Overlaps(plane, [0, 0]), overlaps = named ? all : looks.Any(look => look.MayBlend) ? [0, all[^1]] : [0];
        SeamReading? lanes = standing < Standing.Clear && steps ? SeamReading.Of(plane, [0, 0], overlaps, team) : null;
        standing = named || lanes is { AreClear: true } ? Standing.Clear : standing == Standing.Remote && lanes?.Evidence > 2 * ClearSeam ? Standing.Plausible : standing;
        if (standing == Standing.Remote)
        {
            return [];
        }

        SeamReading seams = lanes is not null && (lanes.Evidence > 2 * ClearSeam || lanes.AreClear || periods.Max() == 0) ? lanes
            : SeamReading.Of(plane, periods, standing == Standing.Clear ? Overlaps(plane, periods) : [0], team);
        double Axis(int axis) => Math.Round(seams.Periods[axis], 2);
        bool turn = double.IsInfinity(Axis(0)) && double.IsFinite(Axis(1));
        Tiles tiles = double.IsInfinity(Math.Min(Axis(0), Axis(1))) ? new() { Period = 0, PeriodAlong = 0 }
            : new() { Angle = turn ? 0 : 90, Period = Axis(turn ? 1 : 0), PeriodAlong = Axis(turn ? 0 : 1) };
        return [new Candidate(standing, tiles with { Overlap = seams.Overlap, Level = 1 }) { Model = model, Evidence = repeats.Sum(repeat => repeat?.Evidence ?? 0) }];
    }

    public Filter? Complete(Filter given, Residual residual)
    {
        if (given is not Tiles tiles)
        {
            return null;
        }

        Problem planes = residual.Choice.Under(residual.Choice.AsGain).PlanesAt(1);
        using var view = StraightView.Along(planes.Slab(planes.Shape.Depth / 2, 1), tiles.Angle, residual.Team);
        (PlaneRows plane, double cosine) = (Middle(view.ToProblem(), residual.Team), ((Shear)view.Warp).Cosine);
        tiles = (Tiles)tiles.Resized(cosine, 1 / cosine);
        double Found(bool turned) => Repeat.Of(plane, turned, residual.Team) is { Standing: > Standing.Remote } repeat ? repeat.Period : 0;
        double[] periods = [tiles.Period ?? Found(false), tiles.PeriodAlong ?? Found(true)];
        double[] finite = [.. periods.Select(period => double.IsFinite(period) ? period : 0)];
        var seams = SeamReading.Of(plane, finite, tiles.Overlap is { } overlap ? [overlap] : Overlaps(plane, finite), residual.Team);
        tiles = (Tiles)given;
        return tiles with
        {
            Period = tiles.Period ?? (double.IsFinite(seams.Periods[0]) ? Math.Round(seams.Periods[0] * cosine, 2) : 0),
            PeriodAlong = tiles.PeriodAlong ?? Math.Round(seams.Periods[1] / cosine, 2),
            Overlap = tiles.Overlap ?? seams.Overlap,
            Level = tiles.Level ?? 1,
        };
    }

    private static T[] BothAxes<T>(Func<bool, T> each) => [each(false), each(true)];

    private static double[] Overlaps(PlaneRows plane, double[] periods) =>
        [0, .. (periods.Max() > 0 ? OfPeriod.Select(share => share * periods.Max()) : OfImage.Select(share => share * Math.Max(plane.Width, plane.Height))).Select(pixels => Math.Max(4, Math.Round(pixels))).Distinct()];

    /// <summary>The signal of the middle plane.</summary>
    private static PlaneRows Middle(Problem planes, Team team)
    {
        var readers = new (RowReader Reader, double[] Signal)?[team.Size];
        return new PlaneRows(planes.Shape.Width, planes.Shape.Height, (y, worker, row) =>
        {
            (RowReader reader, double[] signal) = readers[worker] ??= (new RowReader(planes.Shape.Width), new double[row.Length]);
            reader.ReadSignalOrNaN(planes, planes.Shape.Depth / 2, y, signal);
            Span<System.Numerics.Vector<double>> values = RowReader.Vectors(signal);
            for (int i = 0; i < values.Length; i += 2)
            {
                System.Numerics.Vector.Narrow(values[i], values[i + 1]).CopyTo(row[(i * System.Numerics.Vector<double>.Count)..]);
            }
        });
    }
}

using Vsnr.LineSolvers;
using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>The raw drift of a probe microscope: a <see cref="FlatSupport"/> whose height changes from line to line by many times that of the specimen.</summary>
internal sealed class CreepModel : IModel
{
    private const int Samples = 24, SmallestSide = 32, Longest = 1024;

    public Layer Layer => Layer.Creep;

    public IEnumerable<Candidate> Propose(Residual residual)
    {
        Problem planes = residual.AsGiven.PlanesAt(1);
        if (planes.Domain.IsGain || Math.Min(planes.Shape.Width, planes.Shape.Height) < SmallestSide || LevelLines(planes) is not { } axis)
        {
            return [];
        }

        Problem middle = axis.IsSteep ? StraightView.Middle(planes, int.MaxValue, Longest) : StraightView.Middle(planes, Longest, int.MaxValue);
        using var view = StraightView.Along(StraightView.Few(middle, 1), axis.Degrees, residual.Team);
        Steps steps = LineSteps.Of(view.Values, 0, withGains: false, residual.Team).Offsets;
        if (FlatSupport.Of(view.Values, 0, steps) is not { IsRawDrift: true, Heights: var heights } support)
        {
            return [];
        }

        // A tube along the lines ends as it began, and neither it nor a gradient has anything lying on it. Uneven light has no jitter.
        double[] bends = [.. steps.Values.Zip(steps.Values.Skip(1), (step, next) => next - step)];
        bool creeps = Math.Abs(heights[^1] - heights[0]) > CreepOneWay * (heights.Max() - heights.Min()) && support.Covered > LeastOnSupport
            && bends.Average(bend => bend * bend) > CreepJitter * steps.UsualVariance;
        bool named = residual.Brief.Options.Instrument == Instrument.Probe;
        return !creeps && !named ? [] : [new Candidate(Standing.Clear, new Lines { Angle = axis.Degrees, Drift = 1, Level = 1 }) { Along = axis, Model = residual.AsGiven.Model }];
    }

    /// <summary>The axis along which a grid of pixels varies far less than across it, if there is one.</summary>
    private static Direction? LevelLines(Problem planes)
    {
        (int width, int height, int depth) = planes.Shape;
        RowReader reader = new(width);
        double[] signal = reader.NewRow();
        double[][] grid = [.. Enumerable.Range(0, Samples).Select(i =>
        {
            reader.ReadSignalOrNaN(planes, depth / 2, (2 * i + 1) * height / (2 * Samples), signal);
            return Enumerable.Range(0, Samples).Select(j => signal[(2L * j + 1) * width / (2 * Samples)]).ToArray();
        })];
        double Change(Func<int, int, double> at) => Statistics.Median(
            Enumerable.Range(0, Samples * Samples / 2).Select(i => Math.Abs(at(i % Samples, i / Samples + Samples / 2) - at(i % Samples, i / Samples))).Where(double.IsFinite));
        (double alongRows, double alongColumns) = (Change((line, place) => grid[line][place]), Change((line, place) => grid[place][line]));
        return alongColumns > CreepOverLines * alongRows ? new Direction(0) : alongRows > CreepOverLines * alongColumns ? new Direction(90) : null;
    }
}

using Vsnr.Execution;
using Vsnr.Filling;
using Vsnr.Pipeline;
using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>What a cheap look has seen in every plane of a stack: its <see cref="PlaneLevel"/> and its <see cref="Ridges"/>.</summary>
internal sealed class StackSurvey
{
    /// <summary>The numbers for each plane.</summary>
    public const int Size = Levels + Ridges.Count;

    private const int Levels = 5;

    // A plane recorded nothing if it holds only grain and has less than this share of the stack's contrast,
    private const double GrainOnly = 1.5, Faint = 0.5;

    // or if it has less than this share of the contrast of the planes around it.
    private const double Dropped = 0.15;
    private const int Around = 4;

    // A ridge this high is no chance.
    private const double PlainRidge = 1;

    private readonly double[] numbers;

    /// <summary>Takes what <see cref="Measure"/> gave for all planes.</summary>
    public StackSurvey(double[] numbers)
    {
        Require.That(numbers.Length > 0 && numbers.Length % Size == 0, "the survey's length", numbers.Length, $"{Size} numbers for each plane of the stack");
        this.numbers = numbers;
        Depth = numbers.Length / Size;
        int[] varied = [.. Enumerable.Range(0, Depth).Where(z => Level(z).Contrast > 0)];
        double usual = Statistics.Quantile(varied.Select(z => Level(z).Contrast), 0.9);
        bool Recorded(int z, int place)
        {
            PlaneLevel level = Level(z);
            double near = Statistics.Quantile(varied[Math.Max(0, place - Around)..Math.Min(varied.Length, place + Around + 1)].Select(other => Level(other).Contrast), 0.6);
            bool empty = level.Contrast < GrainOnly * level.Grain && level.Contrast < Faint * usual && Heights(z).ToArray().Max() < PlainRidge;
            return !empty && level.Contrast >= Dropped * near;
        }

        Live = varied.Where(Recorded).ToArray() is [_, ..] live ? live : [.. Enumerable.Range(0, Depth)];
        double least = Live.Min(z => Level(z).Contrast);
        double[] below = [.. Enumerable.Range(0, Depth).Except(Live).Select(z => Level(z).Contrast).Where(contrast => contrast < 0.9 * least)];
        Blank = below.Length == 0 ? null : Statistics.Round(1.05 * below.Max(), 3);
    }

    public int Depth { get; }

    /// <summary>The planes that recorded something; all if none did.</summary>
    public int[] Live { get; }

    /// <summary>The <see cref="Filter.BlankPlane"/> that leaves out the other planes.</summary>
    public double? Blank { get; }

    /// <summary>The numbers of some planes. Each plane's depend on that plane alone.</summary>
    public static double[] Measure(Problem planes, Team team)
    {
        double[] numbers = new double[Size * planes.Shape.Depth];
        var workers = new Ridges?[team.Size];
        try
        {
            team.For(planes.Shape.Depth, (z, worker) =>
            {
                // Lost lines would pass for the plane's contrast and for its stripes.
                Hole[] lost = [.. new LostLines(planes, z, columns: false, 1).Suspects(), .. new LostLines(planes, z, columns: true, 1).Suspects()];
                using Holes holes = new(planes.Slab(z, 1), _ => lost, team.Part(1));
                var level = PlaneLevel.Of(holes.Problem, 0);
                (numbers[z * Size], numbers[z * Size + 1], numbers[z * Size + 2]) = level;
                Ridges ridges = workers[worker] ??= new Ridges(planes.Shape, team);
                numbers[z * Size + 3] = ridges.Measure(holes.Problem, 0, level.Contrast + level.Grain, numbers.AsSpan(z * Size + Levels, Ridges.Count));
                numbers[z * Size + 4] = lost.Length;
            });
        }
        finally
        {
            Array.ForEach(workers, ridges => ridges?.Dispose());
        }

        return numbers;
    }

    public PlaneLevel Level(int z) => new(numbers[z * Size], numbers[z * Size + 1], numbers[z * Size + 2]);

    /// <summary>The mean step from pixel to pixel, as far as it is the specimen's.</summary>
    public double Step(int z) => numbers[z * Size + 3];

    public bool HasLostLines(int z) => numbers[z * Size + 4] > 0;

    public ReadOnlySpan<double> Heights(int z) => numbers.AsSpan(z * Size + Levels, Ridges.Count);
}

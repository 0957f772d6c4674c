using System.Numerics;
using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>The slopes of the plane that fits a patch best, split into the one along the stripes and the one across them.</summary>
/// <param name="Plain">That of the input's values.</param>
/// <param name="Felt">That which a solve sees: the pilot's noise, plus the mean of the scene's q over h.</param>
/// <param name="Count">The pixels that count.</param>
/// <param name="Spread">The variance of their places across the stripes.</param>
internal readonly record struct Tilt((double Along, double Across) Plain, (double Along, double Across) Felt, double Count, double Spread)
{
    private const int BlocksASide = 16;

    /// <summary>Values are fitted, not steps summed, because a step that is missing at a hole would shift all beyond it.</summary>
    public static Tilt Of(SlopeField field, int patch, Direction direction)
    {
        Block[] blocks = [.. Enumerable.Range(0, BlocksASide).SelectMany(band => Band(field, patch, band)).Where(block => block.Count > 0)];
        double count = blocks.Sum(block => block.Count);
        (double Plain, double Felt, double Spread) Fit(double cos, double sin)
        {
            double middle = blocks.Sum(block => block.Count * (block.X * cos + block.Y * sin)) / count;
            double Moment(Func<Block, double> value) => blocks.Sum(block => (block.X * cos + block.Y * sin - middle) * value(block));
            double squares = count / 12 + Moment(block => block.Count * (block.X * cos + block.Y * sin));
            double pull = cos * Pull(blocks, block => (block.PullX, block.X / field.Inputs[patch].Width))
                + sin * Pull(blocks, block => (block.PullY, block.Y / field.Inputs[patch].Height));
            return (Moment(block => block.Input) / squares, Moment(block => block.Noise) / squares + pull / field.Sensitivity(direction), squares / count);
        }

        var (along, across) = (Fit(direction.Cos, direction.Sin), Fit(-direction.Sin, direction.Cos));
        return new Tilt((along.Plain, across.Plain), (along.Felt, across.Felt), count, across.Spread);
    }

    /// <summary>The slope of a fitted line is a mean of the steps, weighted by a parabola.</summary>
    private static double Pull(Block[] blocks, Func<Block, (double Sum, double Place)> part)
    {
        double Weight(Block block) => part(block).Place * (1 - part(block).Place);
        return blocks.Sum(block => Weight(block) * part(block).Sum) / blocks.Sum(block => Weight(block) * block.Count);
    }

    private static IEnumerable<Block> Band(SlopeField field, int patch, int band)
    {
        (Patch input, Patch scene) = (field.Inputs[patch], field.Scenes[patch]);
        (int top, int bottom) = (band * input.Height / BlocksASide, (band + 1) * input.Height / BlocksASide);
        float[][] sums = [.. Enumerable.Range(0, 5).Select(_ => new float[input.Stride])];
        for (int y = top; y < bottom; y++)
        {
            for (int x = 0, i = y * input.Stride; x < input.Width; x += Vector<float>.Count, i += Vector<float>.Count)
            {
                (Vector<float> X, Vector<float> Y) slope = scene.Gradients(x, y), q = field.Bounded(slope);
                Vector<float> missing = Vector.IsNaN(slope.X), value = new(input.Pixels[i..]);
                void Add(float[] sum, Vector<float> term) => (new Vector<float>(sum, x) + Vector.AndNot(term, missing)).CopyTo(sum, x);
                Add(sums[0], Vector<float>.One);
                Add(sums[1], value);
                Add(sums[2], value - new Vector<float>(scene.Pixels[i..]));
                Add(sums[3], q.X);
                Add(sums[4], q.Y);
            }
        }

        return Enumerable.Range(0, BlocksASide).Select(column =>
        {
            (int left, int right) = (column * input.Width / BlocksASide, (column + 1) * input.Width / BlocksASide);
            double[] totals = [.. sums.Select(sum => sum[left..right].Sum(value => (double)value))];
            return new Block((left + right) / 2.0, (top + bottom) / 2.0, totals[0], totals[1], totals[2], totals[3], totals[4]);
        });
    }

    /// <summary>The middle of a rectangle, and sums over its pixels.</summary>
    private readonly record struct Block(double X, double Y, double Count, double Input, double Noise, double PullX, double PullY);
}

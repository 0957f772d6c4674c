using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.LineSolvers;
using Vsnr.Memory;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Instruments;

public class ShadowSweepTests
{
    // More rows than one band has.
    private const int Width = 11, Height = 37;
    private const double Alpha = 2;

    [Theory]
    [InlineData(0.95, 0.7, 1)]
    [InlineData(1, 0.1, 1)]
    [InlineData(0.95, 0.7, 2)]
    public void WithWeightsOfOneItMinimisesTheStatedObjective(double fade, double width, int firstPool)
    {
        var shape = new Shape(Width, Height);
        double[] image = [.. Striped(shape).Select(value => 30 * value)];
        image[5 * Width + 4] = double.NaN;
        using var team = new Team(1);
        using var arena = Arena.Allocate(
            memory => new ShadowState(shape, 1, width, memory) is var state && new ShadowWeights(state, 1, memory) is var weights
                ? (new RealGrid(shape, memory), state, weights, new ShadowSweep(state, weights, 1, memory)) : default,
            out (RealGrid Values, ShadowState State, ShadowWeights Weights, ShadowSweep Sweep) parts);
        Grids.Write(image, parts.Values);
        parts.Weights.Reset(_ => Alpha, team);
        ShadowLevel Level(int pool) => ShadowLevel.Of(pool, Height, 1 / Math.Log(1 / fade), 20 * parts.State.Blur.Stiffness);
        parts.State.Start(parts.Values, 0, Level(firstPool), team);

        for (int i = 0; i < 30000; i++)
        {
            if (i == 100 && firstPool > 1)
            {
                parts.State.Refine(Level(1), parts.Weights, 1, team);
            }

            parts.Sweep.Iterate(new(1, 1, 1), team);
        }

        parts.State.WriteNoise(team);
        AssertClose(PlainNoise(image, fade, width), Grids.Read(parts.Values), 0.01);
    }

    /// <summary>Minimises Σ |∇(u - G c)| + α Σ |c(s) - ρ c(s - 1)| + 0.3 α Σ |c(0)| by Chambolle and Pock's iteration, and returns G c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] PlainNoise(double[] image, double fade, double width)
    {
        const double Step = 0.28;
        int count = image.Length;
        double[] c = new double[count], ahead = new double[count], px = new double[count], py = new double[count], q = new double[count + Width];
        for (int iteration = 0; iteration < 10000; iteration++)
        {
            double[] noise = Blur(ahead, width), force = new double[count + Width];
            for (int i = 0; i < count; i++)
            {
                double dx = i % Width + 1 < Width ? image[i + 1] - noise[i + 1] - image[i] + noise[i] : 0;
                double dy = i + Width < count ? image[i + Width] - noise[i + Width] - image[i] + noise[i] : 0;
                (double x, double y) = (double.IsNaN(dx) ? 0 : px[i] + Step * dx, double.IsNaN(dy) ? 0 : py[i] + Step * dy);
                double size = Math.Max(1, Math.Sqrt(x * x + y * y)), limit = i < Width ? 0.3 * Alpha : Alpha;
                (px[i], py[i]) = (x / size, y / size);
                (force[i], force[i + 1], force[i + Width]) = (force[i] - px[i] - py[i], force[i + 1] + px[i], force[i + Width] + py[i]);
                q[i] = Math.Clamp(q[i] + Step * (ahead[i] - (i < Width ? 0 : fade * ahead[i - Width])), -limit, limit);
            }

            force = Blur(force, width);
            for (int i = 0; i < count; i++)
            {
                double change = Step * (force[i] - q[i] + fade * q[i + Width]);
                (c[i], ahead[i]) = (c[i] + change, c[i] + 2 * change);
            }
        }

        return Blur(c, width);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Blur(double[] values, double width)
    {
        double[] bell = [.. Enumerable.Range(-2, 5).Select(k => Math.Exp(-k * k / (2 * width * width)))], blurred = new double[values.Length];
        double sum = bell.Sum();
        for (int i = 0; i < values.Length; i++)
        {
            for (int k = Math.Max(-2, -(i % Width)); k <= Math.Min(2, Width - 1 - i % Width); k++)
            {
                blurred[i] += bell[k + 2] / sum * values[i + k];
            }
        }

        return blurred;
    }
}

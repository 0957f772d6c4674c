using System.Numerics;

namespace Vsnr.Tests.Support;

/// <summary>The paper's problem with periodic borders, solved from the textbook in double, sharing no code with the library.</summary>
internal sealed class PlainSolver(double[] image, Shape shape, double[]? weights = null)
{
    private readonly double[] h = weights ?? [1, 1, 1];

    /// <summary>A filter's kernel on the periodic grid, centred on pixel 0.</summary>
    public double[] Kernel(Filter filter) => Map(i =>
    {
        int[] at = [.. Enumerable.Range(0, 3).Select(axis => (Coordinate(i, axis) + shape[axis] / 2) % shape[axis] - shape[axis] / 2)];
        return filter switch
        {
            Gabor gabor => Sample(gabor, at[0], at[1], at[2]),
            Kernel kernel => Sample(kernel, at[0] + kernel.Shape.Width / 2, at[1] + kernel.Shape.Height / 2, at[2] + kernel.Shape.Depth / 2),
            _ => i == 0 ? 1 : 0,
        };
    });

    /// <summary>A Gaussian filter's α, as given or by the paper's formula.</summary>
    public double Alpha(Filter filter)
    {
        double[] power = Power(filter), valid = [.. image.Where(double.IsFinite)];
        double peak = Map(i => power[i] * Math.Sqrt(Enumerable.Range(0, 3).Max(axis => Term(i, axis)))).Max();
        return filter.Alpha ?? Math.Sqrt(valid.Length) * peak / (filter.Level!.Value * Math.Sqrt(valid.Sum(value => value * value)));
    }

    /// <summary>The noise under Gaussian priors, by ADMM on z = ∇u with the merged filter.</summary>
    public double[] Noise(Filter[] filters, double beta, int iterations)
    {
        double[] merged = Merged(filters), noise = new double[image.Length], gain = Map(i => beta * merged[i] / (1 + beta * merged[i] * Laplacian(i)));
        double[][] data = Gradient(image), z = Field((axis, i) => double.IsNaN(data[axis][i]) ? 0 : data[axis][i]), multiplier = Field((_, _) => 0);
        double[][] known = z;
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            noise = Convolve(Adjoint(Field((axis, i) => known[axis][i] - z[axis][i] + multiplier[axis][i])), i => gain[i]);
            double[][] slope = Gradient(noise), t = Field((axis, i) => known[axis][i] - slope[axis][i] + multiplier[axis][i]);
            multiplier = Project(Field((axis, i) => double.IsNaN(data[axis][i]) ? 0 : t[axis][i]), 1 / beta);
            z = Field((axis, i) => t[axis][i] - multiplier[axis][i]);
        }

        return noise;
    }

    /// <summary>Each filter's component under any priors, by Chambolle and Pock's method, with nothing merged.</summary>
    public double[][] Components(Filter[] filters, double primalStep, int iterations)
    {
        Complex[][] kernels = [.. filters.Select(filter => PlainFourier.Forward(Kernel(filter), shape))];
        double dualStep = 0.99 / primalStep / Map(i => Laplacian(i) * kernels.Sum(kernel => Math.Pow(kernel[i].Magnitude, 2))).Max();
        double[][] lambdas = [.. filters.Select(_ => new double[image.Length])], parts = [.. lambdas], q = Field((_, _) => 0);
        double[] leap = new double[image.Length];
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            double[][] slope = Gradient(Map(i => image[i] - leap[i]));
            q = Project(Field((axis, i) => double.IsNaN(slope[axis][i]) ? 0 : q[axis][i] + dualStep * slope[axis][i]), 1);
            double[] force = Adjoint(q), before = Map(i => parts.Sum(part => part[i]));
            for (int f = 0; f < filters.Length; f++)
            {
                double[] pull = Convolve(force, i => Complex.Conjugate(kernels[f][i]));
                lambdas[f] = Map(i => Prox(filters[f], lambdas[f][i] + primalStep * pull[i], primalStep));
                parts[f] = Convolve(lambdas[f], i => kernels[f][i]);
            }

            leap = Map(i => 2 * parts.Sum(part => part[i]) - before[i]);
        }

        return parts;
    }

    /// <summary>The noise of the H1 model.</summary>
    public double[] QuadraticNoise(Filter[] filters)
    {
        double[] merged = Merged(filters);
        return Convolve(image, i => merged[i] * Laplacian(i) / (1 + merged[i] * Laplacian(i)));
    }

    /// <summary>One Gaussian filter's part of the merged noise.</summary>
    public double[] Share(double[] noise, Filter filter, Filter[] filters)
    {
        double[] own = Merged([filter]), merged = Merged(filters);
        return Convolve(noise, i => merged[i] > 0 ? own[i] / merged[i] : 0);
    }

    private static double Prox(Filter filter, double value, double step) => filter.Prior switch
    {
        Prior.L1 => Math.Sign(value) * Math.Max(0, Math.Abs(value) - step * filter.Alpha!.Value),
        Prior.LInf => Math.Clamp(value, -filter.Alpha!.Value, filter.Alpha.Value),
        _ => value / (1 + step * filter.Alpha!.Value),
    };

    private static double Sample(Gabor gabor, double x, double y, double z)
    {
        static (double, double) Turn(double a, double b, double degrees) =>
            (a * Math.Cos(degrees * Math.PI / 180) - b * Math.Sin(degrees * Math.PI / 180), a * Math.Sin(degrees * Math.PI / 180) + b * Math.Cos(degrees * Math.PI / 180));
        (x, y) = Turn(x, y, -gabor.Angle);
        (z, x) = Turn(z, x, gabor.TiltY);
        (y, z) = Turn(y, z, gabor.TiltX);
        return Math.Exp(-(Math.Pow(x / gabor.Length, 2) + Math.Pow(y / gabor.Width, 2) + Math.Pow(z / gabor.Depth, 2)) / 2)
            * Math.Cos(gabor.Frequency * x / gabor.Length + gabor.Phase * Math.PI / 180);
    }

    private static double Sample(Kernel kernel, int x, int y, int z) =>
        (uint)x < kernel.Shape.Width && (uint)y < kernel.Shape.Height && (uint)z < kernel.Shape.Depth
            ? kernel.Values[(z * kernel.Shape.Height + y) * kernel.Shape.Width + x] : 0;

    private double[] Power(Filter filter) => [.. PlainFourier.Forward(Kernel(filter), shape).Select(value => value.Magnitude * value.Magnitude)];

    private double[] Merged(Filter[] filters)
    {
        (double[] Power, double Alpha)[] terms = [.. filters.Select(filter => (Power(filter), Alpha(filter)))];
        return Map(i => terms.Sum(term => term.Power[i] / term.Alpha));
    }

    private double[] Convolve(double[] values, Func<int, Complex> response) =>
        PlainFourier.Inverse([.. PlainFourier.Forward(values, shape).Select((value, i) => value * response(i))], shape);

    private double[][] Project(double[][] field, double radius)
    {
        double[] scale = Map(i => Math.Min(1, radius / Math.Sqrt(field[0][i] * field[0][i] + field[1][i] * field[1][i] + field[2][i] * field[2][i])));
        return Field((axis, i) => field[axis][i] * scale[i]);
    }

    private double[][] Gradient(double[] values) => Field((axis, i) => h[axis] * (values[Neighbour(i, axis, 1)] - values[i]));

    private double[] Adjoint(double[][] field)
    {
        double[][] terms = Field((axis, i) => h[axis] * (field[axis][Neighbour(i, axis, -1)] - field[axis][i]));
        return Map(i => terms[0][i] + terms[1][i] + terms[2][i]);
    }

    private double Term(int i, int axis) => h[axis] * h[axis] * (2 - 2 * Math.Cos(2 * Math.PI * Coordinate(i, axis) / shape[axis]));

    private double Laplacian(int i) => Term(i, 0) + Term(i, 1) + Term(i, 2);

    private int Stride(int axis) => axis == 0 ? 1 : axis == 1 ? shape.Width : shape.Width * shape.Height;

    private int Coordinate(int i, int axis) => i / Stride(axis) % shape[axis];

    private int Neighbour(int i, int axis, int step) => i + ((Coordinate(i, axis) + step + shape[axis]) % shape[axis] - Coordinate(i, axis)) * Stride(axis);

    private double[] Map(Func<int, double> value) => [.. Enumerable.Range(0, image.Length).Select(value)];

    private double[][] Field(Func<int, int, double> value) => [.. Enumerable.Range(0, 3).Select(axis => Map(i => value(axis, i)))];
}

using System.Numerics;

namespace Vsnr.Tests.Support;

/// <summary>The DFT by its definition, in double, one axis after another.</summary>
internal static class PlainFourier
{
    public static Complex[] Forward(IEnumerable<double> values, Shape shape) => Transform([.. values.Select(value => (Complex)value)], shape, -1);

    public static double[] Inverse(Complex[] spectrum, Shape shape) => [.. Transform(spectrum, shape, 1).Select(value => value.Real / shape.Count)];

    public static Complex[] Transform(Complex[] values, Shape shape, int sign)
    {
        for (int axis = 0, stride = 1; axis < 3; stride *= shape[axis++])
        {
            int n = shape[axis];
            Complex[] roots = [.. Enumerable.Range(0, n).Select(k => Complex.FromPolarCoordinates(1, sign * 2 * Math.PI * k / n))];
            var next = new Complex[values.Length];
            for (int i = 0; i < values.Length; i++)
            {
                int k = i / stride % n, start = i - k * stride;
                Complex sum = 0;
                for (int j = 0, turn = 0; j < n; j++, turn = turn + k < n ? turn + k : turn + k - n)
                {
                    sum += values[start + j * stride] * roots[turn];
                }

                next[i] = sum;
            }

            values = next;
        }

        return values;
    }
}

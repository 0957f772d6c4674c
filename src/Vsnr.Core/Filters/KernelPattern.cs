namespace Vsnr.Filters;

/// <summary>The kernel of a <see cref="Kernel"/> filter: its pixels, and zero around them.</summary>
internal sealed class KernelPattern : Pattern
{
    private readonly Kernel kernel;
    private readonly Shape shape;
    private readonly int xStride;
    private readonly int yStride;
    private readonly double[] reach = new double[3];

    public KernelPattern(Kernel kernel, bool volume, bool transposed)
    {
        Shape given = kernel.Shape;
        RequireDepth(kernel, volume);
        this.kernel = kernel;
        shape = transposed ? new Shape(given.Height, given.Width, given.Depth) : given;
        (xStride, yStride) = transposed ? (given.Width, 1) : (1, given.Width);
        foreach (double value in kernel.Values)
        {
            Amplitude = Math.Max(Amplitude, Math.Abs(value));
        }

        double[][] profiles = [new double[shape.Width], new double[shape.Height], new double[shape.Depth]];
        for (int row = 0; row < shape.Rows; row++)
        {
            for (int x = 0, y = row % shape.Height, z = row / shape.Height; x < shape.Width; x++)
            {
                double size = Math.Abs(At(x, y, z));
                profiles[0][x] += size;
                profiles[1][y] += size;
                profiles[2][z] += size;
            }
        }

        for (int axis = 0; axis < 3; axis++)
        {
            double[] profile = profiles[axis];
            double total = profile.Sum(), centre = profile.Select((size, i) => size * i).Sum() / total;
            reach[axis] = Math.Sqrt(profile.Select((size, i) => size * (i - centre) * (i - centre)).Sum() / total);
        }
    }

    public override double Amplitude { get; }

    public override Shape? Size => shape;

    public static void RequireDepth(Kernel kernel, bool volume) =>
        Require.That(volume || kernel.Shape.Depth == 1, "the kernel's depth", kernel.Shape.Depth, "1, unless the image is a volume; set volume, or pass one plane");

    public override double Reach(int axis) => reach[axis];

    public override void SampleRow(int y, int z, Span<float> row)
    {
        row.Clear();
        y += shape.Height / 2;
        z += shape.Depth / 2;
        if (y < 0 || y >= shape.Height || z < 0 || z >= shape.Depth)
        {
            return;
        }

        int n = row.Length, centre = shape.Width / 2;
        for (int x = -Math.Min(n / 2, centre); x < Math.Min(n - n / 2, shape.Width - centre); x++)
        {
            row[x < 0 ? x + n : x] = (float)At(x + centre, y, z);
        }
    }

    private double At(int x, int y, int z) => kernel.Values[z * shape.Width * shape.Height + y * yStride + x * xStride] / Amplitude;
}

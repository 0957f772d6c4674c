namespace Vsnr;

/// <summary>The size of an image. x runs along a row, y down the rows and z through the planes.</summary>
/// <param name="Width">Pixels in a row.</param>
/// <param name="Height">Rows in a plane.</param>
/// <param name="Depth">Planes.</param>
public readonly record struct Shape(int Width, int Height, int Depth = 1)
{
    /// <summary>The number of pixels.</summary>
    public long Count => Rows * Width;

    internal long Rows => (long)Height * Depth;

    /// <summary>The size along x (0), y (1) or z (2).</summary>
    internal int this[int axis] => axis == 0 ? Width : axis == 1 ? Height : Depth;

    /// <summary>Makes a shape from a host's 64-bit sizes, or says why it cannot be one.</summary>
    internal static Shape Checked(long width, long height, long depth)
    {
        if (width <= 0 || height <= 0 || depth <= 0)
        {
            throw new ArgumentException($"the image is empty (width {width}, height {height}, depth {depth}); each must be at least 1");
        }

        Require.That(width <= Limits.Side, "the image's width", width, $"at most {Limits.Side}; cut the image into tiles");
        Require.That(height <= Limits.Side, "the image's height", height, $"at most {Limits.Side}; cut the image into tiles");
        Require.That(depth <= Limits.Side, "the image's depth", depth, $"at most {Limits.Side}; pass fewer planes at a time");
        return new Shape((int)width, (int)height, (int)depth);
    }

    /// <summary>Width x height, and x depth if there are several planes.</summary>
    public override string ToString() => Depth == 1 ? $"{Width} x {Height}" : $"{Width} x {Height} x {Depth}";
}

using System.Numerics;
using Vsnr.Fourier;
using Vsnr.Simd;

namespace Vsnr.Filters;

/// <summary>The terms |d̂_k|² of L = Σ_k |d̂_k|², the spectrum of ∇ᵀ∇, in the order of a transform's lines.</summary>
internal sealed class Laplacian
{
    private readonly float[] alongX;
    private readonly float[] alongTile;

    public Laplacian(GridLayout layout, RealFft fft)
    {
        alongX = [.. Enumerable.Range(0, fft.Tiles * Lanes.Count).Select(k => Term(layout, 0, k))];
        alongTile = RealFft.Ordered(fft.TilePosition, k => Term(layout, 1, k));
        AlongLine = RealFft.Ordered(fft.LinePosition, k => Term(layout, layout.Dimensions - 1, k));
    }

    /// <summary>The last axis's term at each position of a line.</summary>
    public float[] AlongLine { get; }

    /// <summary>The x term in each lane of a line.</summary>
    public Vector<float> X(int line) => new(alongX, line / alongTile.Length * Lanes.Count);

    /// <summary>The y term of a line of a 3D grid; 0 in 2D.</summary>
    public Vector<float> Middle(int line) => new(alongTile[line % alongTile.Length]);

    private static float Term(GridLayout layout, int axis, int k)
    {
        double difference = 2 * double.SinPi((double)k / layout.Grid[axis]) * layout.DifferenceWeights[axis];
        return (float)(difference * difference);
    }
}

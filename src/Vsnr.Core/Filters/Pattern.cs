namespace Vsnr.Filters;

/// <summary>A filter's kernel ψ as a function of the offset from its centre. Axis 0 is x, 1 is y and 2 is z.</summary>
internal abstract class Pattern
{
    /// <summary>ψ is this times the sampled values, which stay within ±1 and so fit a float.</summary>
    public virtual double Amplitude => 1;

    /// <summary>Whether ψ is the product of its <see cref="Factor"/>s.</summary>
    public virtual bool IsSeparable => false;

    /// <summary>Null unless ψ is a stripe in the plane.</summary>
    public virtual Streak? Streak => null;

    /// <summary>The size of ψ if it is given by its pixels; null if it is a formula.</summary>
    public virtual Shape? Size => null;

    /// <param name="filter">The filter.</param>
    /// <param name="volume">Whether the problem is 3D.</param>
    /// <param name="transposed">Whether to exchange x and y.</param>
    public static Pattern Of(Filter filter, bool volume, bool transposed = false) => filter.Kind.PatternOf(filter, volume, transposed);

    /// <summary>The offset that index i of a periodic axis of n pixels stands for: from -(n/2) up.</summary>
    public static int Offset(int i, int n) => i < n - n / 2 ? i : i - n;

    /// <summary>The standard deviation of |ψ| along an axis, in pixels. It may be infinite.</summary>
    public abstract double Reach(int axis);

    /// <summary>The frequency along an axis, in radians a pixel, past which ψ has no power unless it is cut short.</summary>
    public virtual double Bandwidth(int axis) => double.PositiveInfinity;

    public bool IsConstant(int axis) => Bandwidth(axis) == 0;

    /// <summary>One axis's share of a separable ψ.</summary>
    public virtual double Factor(int axis, int offset) => throw new InvalidOperationException("the pattern is not separable");

    /// <summary>Writes ψ at the offsets (<see cref="Offset"/>(i), y, z), over a whole periodic row.</summary>
    public abstract void SampleRow(int y, int z, Span<float> row);
}

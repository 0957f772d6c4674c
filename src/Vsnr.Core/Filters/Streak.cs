namespace Vsnr.Filters;

/// <summary>How a plain, elongated kernel lies in the plane: the unit vector along it, and its standard deviation that way.</summary>
internal readonly record struct Streak(double X, double Y, double Length)
{
    /// <summary>The axis that it is nearer to.</summary>
    public int MainAxis => Math.Abs(X) >= Math.Abs(Y) ? 0 : 1;

    public bool IsOblique => X * Y != 0;

    public double this[int axis] => axis == 0 ? X : Y;
}

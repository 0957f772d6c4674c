namespace Vsnr.LineSolvers;

/// <summary>The shadow problem on rows that are each the mean of some rows of a plane. Its objective is the plane's, over that number.</summary>
/// <param name="Pool">The rows of the plane in one row.</param>
/// <param name="Height">The number of rows.</param>
/// <param name="Fade">ρ.</param>
/// <param name="Slope">What differences down the columns are multiplied by.</param>
/// <param name="Mu">The penalty of the sources' split, over that of total variation.</param>
internal readonly record struct ShadowLevel(int Pool, int Height, float Fade, float Slope, float Mu)
{
    /// <summary>A stripe that starts outside the image costs this share of α.</summary>
    public const float Outside = 0.3f;

    /// <summary>Means lower the noise by the root of their number, and slopes count that much less. The power for μ gave the best results on the tuning set.</summary>
    public static ShadowLevel Of(int pool, int height, double length, double mu) =>
        new(pool, (height + pool - 1) / pool, (float)Math.Exp(-pool / length), 1 / MathF.Sqrt(pool), (float)(mu * Math.Pow(pool, -1.7)));

    /// <summary>The sources' penalty in a row. In the first it is that of a stripe that has long been running.</summary>
    public float MuAt(int y) => y > 0 ? Mu : Mu * (1 - Fade * Fade + 1e-4f * Pool);

    /// <summary>The bound on the sources' scaled dual in a row, over α / β.</summary>
    public float BoundAt(int y) => (y > 0 ? 1 : Outside) / (Pool * MuAt(y));

    /// <summary>What the row before is multiplied by in λ.</summary>
    public float FadeAt(int y) => y > 0 ? Fade : 0;
}

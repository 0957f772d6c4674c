namespace Vsnr;

/// <summary>What a mask's value says of a pixel when <see cref="Options.Marks"/> is set. Any other value counts as <see cref="Use"/>.</summary>
public enum Mark
{
    /// <summary>It is left out of the estimate, and comes back unchanged.</summary>
    Ignore = 0,

    /// <summary>An ordinary pixel.</summary>
    Use = 1,

    /// <summary>It is left out of the estimate, but loses the noise that was found around it.</summary>
    Protect = 2,

    /// <summary>It is left out of the estimate, and filled from the cleaned pixels across the stripes.</summary>
    Repair = 3,
}

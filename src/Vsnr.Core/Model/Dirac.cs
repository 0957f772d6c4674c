namespace Vsnr;

/// <summary>White noise: a kernel of one pixel.</summary>
public sealed record Dirac : Filter;

namespace Vsnr.Signal;

/// <summary>The planes around those of a problem.</summary>
/// <param name="Planes">A stretch of the stack.</param>
/// <param name="Blank">Which of them recorded nothing.</param>
/// <param name="Places">Where in it each of the problem's planes lies.</param>
internal sealed record Surroundings(Problem Planes, bool[] Blank, int[] Places)
{
    /// <summary>Planes that follow each other, and are each other's neighbours.</summary>
    public static Problem Of(Problem planes, bool[]? blank = null) =>
        planes with { Around = new(planes, blank ?? new bool[planes.Shape.Depth], [.. Enumerable.Range(0, planes.Shape.Depth)]) };

    /// <summary>Keeps only the planes that can be reached, so that a view of one plane costs the same in any stack.</summary>
    public Surroundings Pick(IReadOnlyList<int> planes)
    {
        int[] places = [.. planes.Select(z => Places[z])];
        (int start, int stop) = (Math.Max(0, places.Min() - Limits.Reach), Math.Min(Blank.Length, places.Max() + Limits.Reach + 1));
        return new(Planes.Slab(start, stop - start), Blank[start..stop], [.. places.Select(place => place - start)]);
    }

    public Surroundings View(Func<Image, Image> view) => this with { Planes = Planes.View(view) };
}

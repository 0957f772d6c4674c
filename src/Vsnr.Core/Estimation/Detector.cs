namespace Vsnr.Estimation;

/// <summary>Finds the stripes in an image, and how hard to remove them.</summary>
internal static class Detector
{
    private const int StackSample = 8;
    private const int VolumeSample = 32;

    /// <summary>
    /// The planes on which a stack is judged: spread evenly, or for a volume a run of neighbours from the middle.
    /// The sample of a sample is all of it.
    /// </summary>
    public static int[] SamplePlanes(int depth, bool volume)
    {
        int count = Math.Min(depth, volume ? VolumeSample : StackSample);
        return volume
            ? [.. Enumerable.Range((depth - count) / 2, count)]
            : [.. Enumerable.Range(0, count).Select(i => (int)((2L * i + 1) * depth / (2 * count)))];
    }
}

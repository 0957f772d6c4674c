using Vsnr.Estimation;
using Vsnr.Tests.Support;
using static Vsnr.Tests.Estimation.Pictures;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Estimation;

public class StackTests
{
    private static readonly Shape Slice = new(112, 96);
    private static readonly Shape Stack = Slice with { Depth = 20 };
    private static readonly double[][] Sources = [.. Enumerable.Range(0, 40).Select(seed => Stripes(Slice, 25, 1, 90, 0.05, seed))];

    [Theory]
    [InlineData(1, false)]
    [InlineData(9, false)]
    [InlineData(Limits.Side, false)]
    [InlineData(5, true)]
    [InlineData(1000, true)]
    public void TheSampleOfASampleIsAllOfIt(int depth, bool volume)
    {
        int[] planes = Detector.SamplePlanes(depth, volume);
        Assert.Equal(planes.Distinct().Order(), planes);
        Assert.InRange(planes[^1], depth / 2, depth - 1);
        Assert.True(!volume || planes[^1] - planes[0] == planes.Length - 1);
        Assert.Equal(Enumerable.Range(0, planes.Length), Detector.SamplePlanes(planes.Length, volume));
    }

    [Fact]
    public void AStackIsJudgedOnASampleOfThePlanesThatAreNotBlank()
    {
        int size = (int)Slice.Count;
        double[] image = Add(Scene(Stack), Noise(0.1));
        Array.Clear(image, 8 * size, 4 * size);
        double[] sample = [.. Detector.SamplePlanes(Stack.Depth - 4, false).SelectMany(z => image.Skip((z < 8 ? z : z + 4) * size).Take(size))];
        Gabor[] found = Detect(image, Stack).Gabors();
        AssertAngle(90, found[0], 0.3);
        Assert.Equal(found, Detect(sample, Slice with { Depth = sample.Length / size }).Gabors());
    }

    [Theory]
    [InlineData(0.1, 0.1, 0.45)]
    [InlineData(2, 1.5, 2.7)]

    // The scene hardly changes from plane to plane either, so the planes are solved apart.
    [InlineData(Whole, 0.1, 0.1)]
    public void AVolumeGetsTheDepthOfItsStripesAndAWeightNearTheBest(double depth, double least, double most)
    {
        double[] truth = Scene(Stack), image = Add(truth, Noise(depth));
        Solved solved = Solve(image, Stack, new Options { Volume = true });
        Assert.InRange(solved.Report.Gabors()[0].Depth, least, most);
        AssertImproves(truth, image, solved, 5);
        Assert.InRange(BestScore(truth, image, Stack, solved.Report.Options) - Psnr(truth, solved.Result), 0, 3);
    }

    [Fact]
    public void ADriftInBrightnessAlongZIsMostlyKept()
    {
        double[] truth = Add(Scene(Stack), Draw(Stack, (_, _, z) => 0.02 * z)), image = Add(truth, Noise(0.1));
        AssertImproves(truth, image, Solve(image, Stack, new Options { Volume = true }), 4);
    }

    /// <summary>Independent planes of stripes, mixed along z with Gaussian weights.</summary>
    private static double[] Noise(double depth) => [.. Enumerable.Range(10, Stack.Depth).SelectMany(z =>
    {
        double[] weights = [.. Sources.Select((_, source) => Math.Exp(-Math.Pow((source - z) / depth, 2) / 2))];
        double norm = Norm(weights);
        return Sources[0].Select((_, i) => Sources.Select((source, j) => weights[j] * source[i]).Sum() / norm);
    })];
}

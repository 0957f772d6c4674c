using Vsnr.Tests.Support;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Pipeline;

public class ControlTests
{
    private static readonly Options Stripes = new() { Filters = [new Gabor { Length = 15, Level = 3 }], Threads = 3 };

    [Theory]
    [InlineData(250, 1)]
    [InlineData(60, 12)]
    public void ProgressRisesFromZeroToOneOnTheCallersThread(int side, int depth)
    {
        var shape = new Shape(side, side, depth);
        List<(double Done, int Thread)> calls = [];
        using var denoiser = new Denoiser(Stripes) { Progress = done => calls.Add((done, Environment.CurrentManagedThreadId)) };

        denoiser.Denoise(Image.Of(Striped(shape), shape), Image.Of(new double[shape.Count], shape));

        Assert.Equal(calls.Order(), calls);
        Assert.Equal((0, 1), (calls[0].Done, calls[^1].Done));
        Assert.All(calls, call => Assert.Equal(Environment.CurrentManagedThreadId, call.Thread));
    }

    [Theory]
    [InlineData(250, 1, false)]
    [InlineData(250, 1, true)]
    [InlineData(60, 12, false)]
    [InlineData(60, 12, true)]
    public void ACancelOrAThrowingListenerEndsTheCallAndTheDenoiserStillWorks(int side, int depth, bool throwing)
    {
        var shape = new Shape(side, side, depth);
        double[] image = Striped(shape), result = new double[image.Length];
        Options options = Stripes with { Tolerance = 0, MaxIterations = 100 };
        using var cancellation = new CancellationTokenSource();
        using var denoiser = new Denoiser(options);
        Action stop = throwing ? () => throw new TimeoutException() : cancellation.Cancel;
        denoiser.Progress = done => (done is > 0 and < 1 ? stop : null)?.Invoke();

        Assert.Throws(
            throwing ? typeof(TimeoutException) : typeof(OperationCanceledException),
            () => denoiser.Denoise(Image.Of(image, shape), Image.Of(result, shape), cancellation: cancellation.Token));

        denoiser.Progress = null;
        denoiser.Denoise(Image.Of(image, shape), Image.Of(result, shape));
        Assert.Equal(Solve(image, shape, options).Result, result);
    }

    [Fact]
    public void TheReportSaysHowTheSolveEnded()
    {
        var shape = new Shape(50, 40);
        Report With(double tolerance, int limit) => Solve(Striped(shape), shape, Stripes with { Tolerance = tolerance, MaxIterations = limit }).Report;
        Report usual = With(0.01, 1000), cut = With(0.01, 3), counted = With(0, 70);

        Assert.Equal((true, usual.Convergence.Count, ""), (usual.Converged, usual.Iterations, usual.Message));
        Assert.InRange(usual.Convergence[^1], 0, 0.01);
        Assert.Equal((false, 3), (cut.Converged, cut.Iterations));
        Assert.Equal(FindingCode.NotConverged, Assert.Single(cut.Findings).Code);
        Assert.Equal(cut.Findings[0].Text, cut.Message);
        Assert.Equal("Mine", (cut with { Message = "Mine" }).Message);
        Assert.Equal(1000, cut.Findings[0].Remedy!.MaxIterations);
        Assert.Equal((70, ""), (counted.Iterations, counted.Message));
    }

    [Fact]
    public void MistakesAreNamed()
    {
        var shape = new Shape(8, 6);
        Image input = Image.Of(Striped(shape), shape), result = Image.Of(new float[48], shape), other = Image.Of(new float[48], new Shape(6, 8));
        using var denoiser = new Denoiser(Stripes);
        static void Refused(string expected, Func<object> call) => Assert.Contains(expected, Assert.Throws<ArgumentException>(call).Message, StringComparison.Ordinal);

        Refused("width is -1; it must be above 0", () => new Denoiser(new Options { Filters = [new Gabor { Width = -1 }] }));
        Refused("level and alpha are given together", () => new Denoiser(new Options { Filters = [new Dirac { Level = 1, Alpha = 1 }] }));
        Refused("tolerance is NaN", () => new Denoiser(new Options { Tolerance = double.NaN }));
        Refused("the image is empty", () => Image.Of(Array.Empty<float>(), new Shape(0, 5)));
        Refused("pixels of type Int64", () => Image.Of(new long[48], shape));
        Refused("the kernel is all zeros", () => new Kernel(result));
        Refused("an output is 6 x 8", () => denoiser.Denoise(input, other));
        Refused("the mask is 6 x 8", () => denoiser.Denoise(input, result, other));
        Refused("shares its pixels with the input", () => denoiser.Denoise(input, input));
    }

    [Fact]
    public void ABusyOrDisposedDenoiserRefusesCalls()
    {
        var shape = new Shape(8, 6);
        Image input = Image.Of(Striped(shape), shape), result = Image.Of(new float[48], shape);
        var denoiser = new Denoiser(Stripes);
        denoiser.Progress = _ => denoiser.Dispose();

        Assert.Throws<InvalidOperationException>(() => denoiser.Denoise(input, result));
        denoiser.Dispose();
        Assert.Throws<ObjectDisposedException>(() => denoiser.Denoise(input, result));
    }
}

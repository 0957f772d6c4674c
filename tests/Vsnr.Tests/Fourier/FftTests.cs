using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using Vsnr.Execution;
using Vsnr.Fourier;
using Vsnr.Memory;
using Vsnr.Simd;
using Vsnr.Tests.Support;

namespace Vsnr.Tests.Fourier;

public unsafe class FftTests
{
    private const double FloatError = 1e-6;

    public static TheoryData<int, int, int> Grids => new()
    {
        { 1, 1, 1 }, { 1, 9, 1 }, { 2, 2, 1 }, { 37, 1, 1 }, { 64, 32, 1 }, { 45, 70, 1 }, { 67, 53, 1 }, { 300, 33, 1 },
        { 12, 10, 6 }, { 13, 11, 17 }, { 40, 35, 2 }, { 1, 1, 5 },
    };

    [Fact]
    public void EveryLengthUpTo400MatchesADirectDft()
    {
        for (int length = 1; length <= 400; length++)
        {
            Complex[] line = RandomLine(length);
            AssertClose(PlainFourier.Transform(line, new Shape(length, 1), -1), Transform(line, inverse: false));
            AssertClose(PlainFourier.Transform(line, new Shape(length, 1), 1), Transform(line, inverse: true));
        }
    }

    [Theory]
    [InlineData(1025)]
    [InlineData(2160)]
    [InlineData(2363)]
    [InlineData(2401)]
    [InlineData(2885)]
    [InlineData(10007)]
    public void LongLinesMatchMathNet(int length)
    {
        Complex[] line = RandomLine(length), expected = [.. line];
        MathNet.Numerics.IntegralTransforms.Fourier.Forward(expected, FourierOptions.Matlab);
        AssertClose(expected, Transform(line, inverse: false));
    }

    [Theory]
    [InlineData(512)]
    [InlineData(2048)]
    [InlineData(16384)]
    public void PowersOfTwoMatchFftSharp(int length)
    {
        Complex[] line = RandomLine(length), expected = [.. line];
        FftSharp.FFT.Forward(expected);
        AssertClose(expected, Transform(line, inverse: false));
    }

    [Theory]
    [MemberData(nameof(Grids))]
    public void RealTransformsMatchADirectDftInEveryBand(int width, int height, int depth)
    {
        var shape = new Shape(width, height, depth);
        double[] image = [.. RandomLine((int)shape.Count).Select(value => value.Real)];
        Complex[] exact = PlainFourier.Forward(image, shape);
        int[] pixels = [.. Enumerable.Range(0, image.Length)];
        foreach (int band in new[] { 1, width / 5 + 1, RealFft.FullBand(shape) })
        {
            using var team = new Team(3);
            using var arena = Arena.Allocate(
                memory =>
                {
                    var plan = new RealFft(shape, band, team.Size, memory);
                    return (Fft: plan, Grid: new RealGrid(shape, memory), Spectrum: plan.NewSpectrum(memory));
                },
                out var work);
            Array.ForEach(pixels, i => work.Grid.Row(i / width)[i % width] = (float)image[i]);

            work.Fft.Forward(work.Grid, work.Spectrum, team);
            int[] kept = [.. pixels.Where(i => i % width < band)];
            AssertClose([.. kept.Select(i => exact[i])], [.. kept.Select(i => work.Fft.Get(work.Spectrum, i % width, i / width % height, i / width / height))]);

            work.Fft.Inverse(work.Spectrum, work.Grid, team);
            double[] expected = PlainFourier.Inverse([.. pixels.Select(i => Math.Min(i % width, width - i % width) < band ? exact[i] : 0)], shape);
            AssertClose([.. expected.Select(value => (Complex)value)], [.. pixels.Select(i => (Complex)work.Grid.Row(i / width)[i % width] / shape.Count)]);
        }
    }

    private static Complex[] RandomLine(int length)
    {
        var random = new Random(length);
        return [.. Enumerable.Range(0, length).Select(_ => new Complex(random.NextSingle() - 0.5f, random.NextSingle() - 0.5f))];
    }

    /// <summary>Transforms the line in the last lane, with zeros in the others.</summary>
    private static Complex[] Transform(Complex[] line, bool inverse)
    {
        var fft = LaneFft.Create(line.Length);
        int lane = Lanes.Count - 1;
        var values = new ComplexLanes[line.Length];
        for (int i = 0; i < line.Length; i++)
        {
            values[inverse ? fft.Position[i] : i] = new(Vector<float>.Zero.WithElement(lane, (float)line[i].Real), Vector<float>.Zero.WithElement(lane, (float)line[i].Imaginary));
        }

        fixed (ComplexLanes* data = values, scratch = new ComplexLanes[fft.ScratchLength])
        {
            if (inverse)
            {
                fft.Inverse(data, scratch);
            }
            else
            {
                fft.Forward(data, scratch);
            }
        }

        return [.. line.Select((_, i) => values[inverse ? i : fft.Position[i]]).Select(value => new Complex(value.Re[lane], value.Im[lane]))];
    }

    private static void AssertClose(Complex[] expected, Complex[] actual)
    {
        double error = Math.Sqrt(expected.Zip(actual, (a, b) => Math.Pow((a - b).Magnitude, 2)).Sum() / expected.Sum(a => Math.Pow(a.Magnitude, 2)));
        Assert.True(error < FloatError, $"relative error {error} over {expected.Length} values");
    }
}

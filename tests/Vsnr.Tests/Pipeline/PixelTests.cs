using System.Numerics;
using System.Runtime.InteropServices;
using Vsnr.Tests.Support;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Pipeline;

public class PixelTests
{
    private static readonly Shape Size = new(53, 47);
    private static readonly Options Stripes = new() { Filters = [new Gabor { Length = 20, Width = 0.1, Level = 5 }] };

    [Fact]
    public void IntegersAreTheDoubleResultRoundedAndClamped()
    {
        Check<byte>();
        Check<sbyte>();
        Check<ushort>();
        Check<short>();
        Check<uint>();
        Check<int>();

        static void Check<T>()
            where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
        {
            // The scene is stretched so far that it is cut off at both ends of the type's range.
            double low = double.CreateChecked(T.MinValue), high = double.CreateChecked(T.MaxValue);
            T[] pixels = [.. Striped(Size).Select(value => T.CreateSaturating(low + (high - low) * (value - 0.5) * 4))], result = new T[Size.Count];
            double[] exact = Solve([.. pixels.Select(double.CreateChecked)], Size, Stripes).Result;
            using var denoiser = new Denoiser(Stripes);

            denoiser.Denoise(Image.Of(pixels, Size), Image.Of(result, Size));

            Assert.True(exact.Min() < low - 1 && exact.Max() > high + 1);
            Assert.Equal(exact.Select(value => T.CreateSaturating(Math.Round(value))), result);
        }
    }

    [Theory]
    [InlineData(1e-9, 0)]
    [InlineData(1e30, 0)]
    [InlineData(1e-200, 0)]
    [InlineData(1e200, 0)]
    [InlineData(1000, 1e9)]
    public void NeitherUnitNorOffsetCostsPrecision(double unit, double offset)
    {
        double[] image = Striped(Size);
        Options With(double alpha) => new() { Filters = [new Gabor { Length = 20, Alpha = alpha }] };

        double[] noise = Solve([.. image.Select(value => value * unit + offset)], Size, With(3000 / unit)).Noise;

        AssertClose(Solve(image, Size, With(3000)).Noise, [.. noise.Select(value => value / unit)], 1e-4);
    }

    [Fact]
    public void AMaskIsTheSameAsNaNAndWhatItHidesDoesNotMatter()
    {
        byte[] mask = [.. Enumerable.Range(0, (int)Size.Count).Select(i => (byte)(i % 53 is > 20 and < 30 && i > 900 ? 0 : 255))];
        double[] image = [.. Striped(Size).Select((value, i) => mask[i] == 0 ? 1e6 * i : value)];

        Solved masked = Solve(image, Size, Stripes, mask: mask), holed = Solve([.. image.Select((value, i) => mask[i] == 0 ? double.NaN : value)], Size, Stripes);

        Assert.Equal(holed.Result.Select((value, i) => mask[i] == 0 ? image[i] : value), masked.Result);
        Assert.InRange(Norm(masked.Noise), 1, 5);
    }

    [Fact]
    public void GainsComeOffWithTheBrightnessKeptAndZerosAtZero()
    {
        var shape = new Shape(120, 100);
        var random = new Random(5);
        double[] gains = [.. Enumerable.Range(0, shape.Height).Select(_ => 0.1 + 0.9 * random.NextDouble())];
        double[] truth = [.. Scene(shape).Select((value, i) => i % 97 == 0 ? 0 : i % 89 == 0 ? -0.2 : value)];
        double[] image = [.. truth.Select((value, i) => value * gains[i / shape.Width])];
        var options = new Options { Filters = [new Gabor { Length = double.PositiveInfinity, Width = 0.1, Angle = 0, Alpha = 100 }], Multiplicative = true };

        double[] result = Solve(image, shape, options).Result, scaled = Solve([.. image.Select(value => 1e-9 * value)], shape, options).Result;

        double factor = truth.Sum() / result.Sum();
        Assert.Equal(1, result.Where(value => value > 0).Sum() / image.Where(value => value > 0).Sum(), 1e-9);
        Assert.Equal(truth.Select(Math.Sign), result.Select(Math.Sign));
        AssertClose(truth, [.. result.Select(value => factor * value)], 0.15);
        Assert.InRange(Error(truth, [.. image.Select(value => factor * value)]), 0.4, 1);
        AssertClose(result, [.. scaled.Select(value => 1e9 * value)], 1e-4);
    }

    [Fact]
    public void PackedAndStridedPixelsConvertAlike()
    {
        double[] odd = [double.NaN, double.PositiveInfinity, double.NegativeInfinity, 1e300, -1e300, 0.5, 1.5, -2.5, 254.5, 65535.4, -0.0];
        double[] values = [.. Enumerable.Range(0, 150).Select(i => i % 2 == 0 ? odd[i / 2 % odd.Length] : 37.3 * i - 200)];
        var shape = new Shape(values.Length, 1);
        foreach (PixelType type in Enum.GetValues<PixelType>())
        {
            double[] RoundTrip(int spread)
            {
                int stride = spread * Images.PixelCodec.Of(type).Size;
                byte[] memory = GC.AllocateArray<byte>((values.Length + 1) * stride, pinned: true);
                var image = Image.Wrap([Marshal.UnsafeAddrOfPinnedArrayElement(memory, 0)], type, shape, stride, 0);
                double[] read = new double[values.Length];
                image.WriteRow(0, 0, values);
                image.ReadRow(0, 0, read);
                Assert.All(memory[^stride..], past => Assert.Equal(0, past));
                return read;
            }

            Assert.Equal(RoundTrip(2), RoundTrip(1));
        }
    }
}

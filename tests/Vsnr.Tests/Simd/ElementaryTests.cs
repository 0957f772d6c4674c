using System.Numerics;
using Vsnr.Simd;

namespace Vsnr.Tests.Simd;

public class ElementaryTests
{
    private static IEnumerable<double> Between(double low, double high) => Enumerable.Range(0, 2001).Select(i => low + (high - low) * i / 2000);

    [Fact]
    public void LogAgreesWithTheLibrarys() =>
        Assert.All(Between(-708, 709).Concat(Between(-1, 1)).Concat(Between(-1e-9, 1e-9)).Select(Math.Exp), x =>
            Assert.Equal(Math.Log(x), Elementary.Log(new(x))[0], 1e-13 * Math.Abs(Math.Log(x))));

    [Fact]
    public void ExpAgreesWithTheLibrarysAndKeepsNaN()
    {
        Assert.All(Between(-708, 708).Concat(Between(-1, 1)), x => Assert.Equal(1, Elementary.Exp(new(x))[0] / Math.Exp(x), 1e-12));
        Assert.Equal(1, Elementary.Exp(default)[0]);
        Assert.Equal(Elementary.Exp(new(708)), Elementary.Exp(new(double.PositiveInfinity)));
        Assert.True(double.IsNaN(Elementary.Exp(new(double.NaN))[0]));
    }

    [Fact]
    public void TurnsAgreeWithTheLibrarysAngle()
    {
        Assert.All(Between(-0.4999, 0.4999), turns =>
            Assert.Equal(turns, Elementary.Turns(new((float)(7 * double.CosPi(2 * turns))), new((float)(7 * double.SinPi(2 * turns))))[0], 1e-4));
        Assert.Equal(0, Elementary.Turns(Vector<float>.Zero, Vector<float>.Zero)[0], 1e-4);
    }
}

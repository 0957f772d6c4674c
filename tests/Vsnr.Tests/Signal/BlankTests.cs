using Vsnr.Tests.Support;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Signal;

/// <summary>Each kind of blank pixel acts as a mask that is worked out here from its definition.</summary>
public class BlankTests
{
    private static readonly Shape Size = new(61, 75, 2);
    private static readonly Gabor Stripes = new() { Length = 20, Width = 0.5, Level = 3 };

    [Fact]
    public void PaddingIsLeftOutButItsValueCountsFurtherIn()
    {
        // A turned frame's corners, and a notch that reaches the border along its column alone.
        static bool IsPadding(int x, int y) => x + y < 20 || x - y > 45 || (x == 30 && y > 60);
        double[] scene = Striped(Size), image = Draw(Size, (x, y, z) => IsPadding(x, y) || (x, y) == (25, 35) ? 0 : scene[Index(x, y, z)]);

        Solved solved = AssertActsAsMask(image, Stripes with { Padding = 0 }, (x, y, _) => !IsPadding(x, y));

        Assert.NotEqual(0, solved.Result[Index(25, 35, 0)]);
    }

    [Fact]
    public void ClippedPixelsAreLeftOut()
    {
        double[] image = [.. Striped(Size).Select(value => Math.Clamp(value, 0.35, 0.75))];

        AssertActsAsMask(image, Stripes with { ClipLow = 0.35, ClipHigh = 0.75 }, (x, y, z) => image[Index(x, y, z)] is > 0.35 and < 0.75);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void TheEmptyFieldIsWhereTheLocalMeanIsLow(int bin)
    {
        double[] image = Striped(Size);
        double Mean(int x, int y, int z) =>
            (from j in Enumerable.Range(y - 2, 5) from i in Enumerable.Range(x - 2, 5) where i >= 0 && i < Size.Width && j >= 0 && j < Size.Height select image[Index(i, j, z)]).Average();

        AssertActsAsMask(image, Stripes with { Empty = 0.45, Bin = bin }, (x, y, z) => Mean(x, y, z) > 0.45);
    }

    [Fact]
    public void AMaskAndBlanksAddUp()
    {
        double[] image = Striped(Size);
        byte[] given = Mask((x, _, _) => x > 9), both = Mask((x, y, z) => x > 9 && image[Index(x, y, z)] < 0.75);

        Assert.Equal(Solve(image, Size, new() { Filters = [Stripes] }, mask: both).Result, Solve(image, Size, new() { Filters = [Stripes with { ClipHigh = 0.75 }] }, mask: given).Result);
    }

    [Fact]
    public void AnImageThatIsAllBlankIsUnchanged()
    {
        double[] image = Striped(Size);

        Assert.Equal(image, Solve(image, Size, new() { Filters = [Stripes with { Empty = 9, Dark = 0 }, Stripes with { Bin = 2 }] }, components: true).Result);
    }

    private static int Index(int x, int y, int z) => (z * Size.Height + y) * Size.Width + x;

    private static byte[] Mask(Func<int, int, int, bool> counts) => [.. Draw(Size, (x, y, z) => counts(x, y, z) ? 1 : 0).Select(value => (byte)value)];

    private static Solved AssertActsAsMask(double[] image, Gabor filter, Func<int, int, int, bool> counts)
    {
        byte[] mask = Mask(counts);
        Solved solved = Solve(image, Size, new() { Filters = [filter] });

        Assert.InRange(mask.Average(value => value), 0.3, 0.95);
        Assert.Equal(Solve(image, Size, new() { Filters = [Stripes with { Bin = filter.Bin }] }, mask: mask).Result, solved.Result);
        Assert.Equal(mask.Select(value => value == 0), solved.Result.Zip(image, (after, before) => after == before));
        return solved;
    }
}

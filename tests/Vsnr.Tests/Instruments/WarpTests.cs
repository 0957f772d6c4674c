using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Signal;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Instruments;

public class WarpTests
{
    private static readonly Shape Size = new(61, 48);

    public static TheoryData<double> Octants => [0, 20, 45, 65, 90, 110, 160, 180, 200, 250, 270, 290, 340, -20, 740];

    [Theory]
    [MemberData(nameof(Octants))]
    public void AShearsColumnsAreTheRaysOfItsFan(double angle)
    {
        (double sin, double cos) = double.SinCosPi(angle / 180);
        double side = (Math.Abs(sin) * 61 + Math.Abs(cos) * 48) / 2;
        foreach (double fan in new[] { 0, 15, -15 })
        {
            double Along(double x, double y) => (x - 30) * cos + (y - 23.5) * sin;

            // Where the ray through a pixel crosses the line through the middle. At the side it has turned by the fan's angle.
            double Ray(double x, double y) => ((x - 30) * sin - (y - 23.5) * cos) / (1 + Along(x, y) * double.TanPi(fan / 180) / side);

            Shear shear = new(Size, angle, fan);
            (double X, double Y)[][] columns = Columns(shear);
            Assert.All(columns.Where(column => column.Length > 1), column =>
            {
                Assert.All(column, place => Assert.Equal(Ray(column[0].X, column[0].Y), Ray(place.X, place.Y), 0.1));
                Assert.All(column.Zip(column.Skip(1)), pair => Assert.True(Along(pair.Second.X, pair.Second.Y) > Along(pair.First.X, pair.First.Y)));
            });
            Assert.InRange(columns.Sum(column => column.Length), 0.6 * Size.Count, 1.1 * Size.Count);
            AssertRestored(shear, 0.02);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(90)]
    [InlineData(180)]
    [InlineData(270)]
    public void LinesAlongAnAxisAreNotInterpolated(double angle) => AssertRestored(new Shear(Size, angle, 0), 0);

    [Theory]
    [InlineData(90, 3)]
    [InlineData(250, 4)]
    [InlineData(20, 5)]
    public void PooledRowsAreTheMeansOfSingleOnes(double angle, int pool)
    {
        static double Grain(int x, int y) => (x * 37 + y * y * 11) % 23;

        Shear single = new(Size, angle, 0), pooled = new(Size, angle, 0, pool);
        double[] means = [.. Through(single, Grain).Straight.Chunk(single.Straight.Width).Chunk(pool)
            .SelectMany(rows => rows[0].Select((_, x) => rows.Average(row => row[x])))];
        Assert.Equal(means, Through(pooled, Grain).Straight, (a, b) => double.IsNaN(a) ? double.IsNaN(b) : Math.Abs(a - b) < 1e-4);
    }

    [Fact]
    public void TheNoiseIsInterpolatedBetweenPooledRows() => AssertRestored(new Shear(Size, 270, 0, 3), 0.02);

    [Theory]
    [InlineData(30, 23.5)]
    [InlineData(7.25, 40.5)]
    [InlineData(-0.5, -0.5)]
    [InlineData(-0.6, 20)]
    [InlineData(75, 23.5)]
    [InlineData(30, -3000)]
    [InlineData(-1e6, 1e6)]
    public void APolarGridHasCirclesInItsColumnsAndTurnsClockwise(double x, double y)
    {
        Polar polar = new(Size, x, y);
        (double X, double Y)[][] columns = Columns(polar);
        double[] offsets = [.. columns.SelectMany((column, i) => column.Select(place => double.Hypot(place.X - x, place.Y - y) - i))];
        Assert.All(offsets, offset => Assert.Equal(Math.Round(offsets[0]), offset, 0.05));
        Assert.InRange(offsets.Length, 0.3 * Size.Count, 3 * Size.Count);

        int middle = (int)(double.Hypot(40 - x, 30 - y) - Math.Round(offsets[0]));
        ((double X, double Y) first, (double X, double Y) next) = (columns[middle][0], columns[middle][1]);
        double radius = middle + Math.Round(offsets[0]), arc = ((first.X - x) * (next.Y - y) - (first.Y - y) * (next.X - x)) / radius;
        Assert.Equal(polar.Spacing(middle), arc, 0.1);
        Assert.Equal(radius * Math.PI / 180 / polar.RowsPerDegree, arc, 0.1);
        AssertRestored(polar, 0.1);
    }

    /// <summary>The place in the image that each value of the grid comes from, without those near the border.</summary>
    private static (double X, double Y)[][] Columns(Warp warp)
    {
        (double X, double Y)[] places = [.. Through(warp, (x, _) => x).Straight.Zip(Through(warp, (_, y) => y).Straight)];
        return [.. Enumerable.Range(0, warp.Straight.Width).Select(column =>
            places.Where((place, i) => i % warp.Straight.Width == column && place is { X: > 3 and < 57, Y: > 3 and < 44 }).ToArray())];
    }

    private static void AssertRestored(Warp warp, double tolerance)
    {
        static double Wave(int x, int y) => (float)Math.Sin(x / 9.0 + y / 13.0);

        (double Expected, double Actual)[] pixels = [.. Loaded(warp, Wave).Zip(Through(warp, Wave).Restored).Where(pixel => !double.IsNaN(pixel.Second))];
        Assert.InRange(pixels.Length, 0.95 * Size.Count, Size.Count);
        Assert.InRange(Error([.. pixels.Select(pixel => pixel.Expected)], [.. pixels.Select(pixel => pixel.Actual)]), 0, tolerance);
    }

    private static double[] Loaded(Warp warp, Func<int, int, double> pixel) => Draw(warp.Loaded, (x, y, _) => warp.Transposed ? pixel(y, x) : pixel(x, y));

    private static (double[] Straight, double[] Restored) Through(Warp warp, Func<int, int, double> pixel)
    {
        using var team = new Team(1);
        using var arena = Arena.Allocate(memory => (new RealGrid(warp.Loaded, memory), new RealGrid(warp.Straight, memory)), out (RealGrid Image, RealGrid Straight) grids);
        Grids.Write(Loaded(warp, pixel), grids.Image);
        warp.Straighten(grids.Image, grids.Straight, team);
        warp.Restore(grids.Straight, grids.Image, team);
        return (Grids.Read(grids.Straight), Grids.Read(grids.Image));
    }
}

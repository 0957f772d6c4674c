using MathNet.Numerics.Statistics;
using Vsnr.Signal;

namespace Vsnr.Tests.Signal;

public class OrderTests
{
    /// <summary>Lengths from 1 up, with few levels or many, and with infinities among some.</summary>
    private static IEnumerable<double[]> Samples()
    {
        Random random = new(1);
        return Enumerable.Range(0, 600).Select(i => Enumerable.Range(0, 1 + i / 3)
            .Select(_ => i % 7 == 0 && random.Next(4) == 0 ? (random.Next(2) - 0.5) / 0 : i % 3 == 0 ? random.Next(-2, 3) : random.NextDouble() - 0.3).ToArray());
    }

    [Fact]
    public void SortingAndSelectionAgreeWithTheLibrarysSort()
    {
        foreach (double[] values in Samples())
        {
            double[] expected = [.. values.Order(), double.NaN], sorted = [.. values];
            Order.Sort(sorted);
            Assert.Equal(expected[..^1], sorted);
            Assert.Equal(expected.Zip(expected.Skip(1)), values.Select((_, rank) => Order.Select<double>([.. values], rank)));
        }
    }

    [Fact]
    public void QuantilesAndMediansAreMathNets()
    {
        foreach (double[] values in Samples().Where(values => values.All(double.IsFinite)))
        {
            float[] singles = Array.ConvertAll(values, value => (float)value);
            Assert.Equal(ArrayStatistics.MedianInplace([.. singles]), Vsnr.Signal.Statistics.Median(singles));
            foreach (double share in new[] { 0, 0.005, 0.5, 0.8, 0.995, 1 })
            {
                Assert.Equal(ArrayStatistics.QuantileInplace([.. values], share), Vsnr.Signal.Statistics.Quantile(values, share), 12);
            }
        }
    }

    [Fact]
    public void NaNRanksLast()
    {
        double[] values = [double.NaN, 3, double.NaN, double.NaN, 1, 2, double.NaN];
        Assert.Equal([1, 2, 3, double.NaN, double.NaN, double.NaN, double.NaN], values.Select((_, rank) => Order.Select<double>([.. values], rank).Value));
    }
}

using Vsnr.Estimation;
using Vsnr.Execution;
using Vsnr.Signal;
using static Vsnr.Tests.Estimation.Pictures;

namespace Vsnr.Tests.Estimation;

public class RidgeTableTests
{
    [Fact]
    public void LeavingAnotherRidgeOutKeepsTheCells()
    {
        var shape = new Shape(450, 430);
        using var team = new Team(1);
        using var store = new PatchStore();
        var sample = new Sample(new Problem(Image.Of(White(shape, 1), shape), null));
        Patch[] patches = sample.Read([new Region(0, 0, 0, shape.Width, shape.Height)], store, team);
        var spectrum = new Periodogram(new SlopeField(patches, patches, Influence.Huber), 1, team);

        for (double degrees = 1; degrees < 180; degrees += 3.7)
        {
            IEnumerable<(int, int, double)> Cells(params Family[] others) =>
                new RidgeTable(spectrum, new Direction(degrees), others).Cells.Select(cell => (cell.Band, cell.Offset, cell.Area));

            Assert.Equal(Cells(), Cells(new Family(new Direction(degrees + 55), [], 0.1)));
        }
    }
}

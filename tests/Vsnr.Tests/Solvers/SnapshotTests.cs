using System.Text;
using Vsnr.Tests.Support;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Solvers;

public class SnapshotTests
{
    [Fact]
    public Task TheResultsStayTheSame()
    {
        var stripes = new Gabor { Length = 10, Level = 2 };
        (string Name, Options Options)[] cases =
        [
            ("open", new() { Filters = [stripes] }),
            ("periodic", new() { Filters = [stripes], Boundary = Boundary.Periodic }),
            ("oblique and white", new() { Filters = [stripes with { Angle = 80 }, new Dirac { Level = 0.02 }] }),
            ("whole lines", new() { Filters = [stripes with { Length = double.PositiveInfinity }] }),
            ("volume", new() { Filters = [stripes], Volume = true, Spacing = new(1, 1, 2) }),
            ("gains", new() { Filters = [stripes], Multiplicative = true }),
            ("H1", new() { Filters = [stripes], Model = Model.H1 }),
            ("l1", new() { Filters = [stripes with { Prior = Prior.L1 }] }),
            ("linf", new() { Filters = [stripes with { Prior = Prior.LInf, Level = 0.5 }] }),
        ];
        var text = new StringBuilder();
        foreach ((string name, Options options) in cases)
        {
            var shape = new Shape(40, 30, options.Volume ? 6 : 1);
            Solved solved = Solve(Striped(shape), shape, options with { Tolerance = 0, MaxIterations = 900 });
            string alphas = string.Join(" ", solved.Report.Alphas.Select(alpha => FormattableString.Invariant($"{alpha:G3}")));
            string pixels = string.Join(" ", solved.Noise[615..621].Select(value => FormattableString.Invariant($"{value:0.000;-0.000;0.000}")));
            text.AppendLine(FormattableString.Invariant($"{name}: alpha {alphas}, norm {Norm(solved.Noise):G3}, noise {pixels}"));
        }

        return Verifier.Verify(text.ToString());
    }
}

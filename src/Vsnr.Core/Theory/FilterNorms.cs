using Vsnr.Filters;

namespace Vsnr.Theory;

/// <summary>The numbers by which a kernel enters the paper's formulas. They are for ψ / <see cref="Amplitude"/>, as it is sampled.</summary>
internal sealed class FilterNorms
{
    /// <summary>Samples the filter's kernel on the grid, and leaves its transform in the given spectrum.</summary>
    public FilterNorms(Filter filter, Options options, FourierGrid grid, int spectrum)
    {
        var pattern = Pattern.Of(filter, options.Volume);
        Amplitude = pattern.Amplitude;
        grid.Sample(pattern);
        double squares = 0, cubes = 0;
        foreach ((int z, int y) in grid.RowsOf(grid.Shape))
        {
            foreach (double value in grid.Values.Values(z, y))
            {
                squares += value * value;
                cubes += Math.Abs(value * value * value);
            }
        }

        Concentration = squares > 0 ? cubes / Math.Pow(squares, 1.5) : throw Vanishes(grid.Shape);
        grid.Forward(spectrum);
        var differences = new Differences(grid.Shape, options);
        foreach (Frequency at in grid.Frequencies())
        {
            double power = grid.Power(spectrum, at);
            (MinPower, MaxPower) = (Math.Min(MinPower, power), Math.Max(MaxPower, power));
            Printed = Math.Max(Printed, power * Math.Sqrt(differences.Largest(at)));
            Corrected = Math.Max(Corrected, power * Math.Sqrt(differences.Laplacian(at)));
        }
    }

    public double Amplitude { get; }

    /// <summary>‖ψ‖₃³ / ‖ψ‖₂³: 1 for one pixel, 1/√N for N equal ones.</summary>
    public double Concentration { get; }

    /// <summary>min |ψ̂|².</summary>
    public double MinPower { get; } = double.PositiveInfinity;

    /// <summary>max |ψ̂|².</summary>
    public double MaxPower { get; }

    /// <summary>max_k max_ξ |ψ̂|² |d̂_k|: the constant that the paper prints, which defines the level.</summary>
    public double Printed { get; }

    /// <summary>max_ξ |ψ̂|² √L: the constant that its proof supports.</summary>
    public double Corrected { get; }

    public static ArgumentException Vanishes(Shape shape) =>
        new($"a filter is zero everywhere on an image of {shape}; check a Gabor's phase, or centre a kernel's pattern");

    /// <summary>The filter's α, strength included: as given, or from its level or fraction by the paper's Algorithm 1.</summary>
    public double Alpha(Filter filter, Options options, Observation signal)
    {
        // A gain exp(b) moves a pixel by about b times its value, so there a fraction is the size of b itself.
        double rms = filter.Fraction is not null && options.Multiplicative ? 1 : signal.Magnitude.Rms;
        double wanted = (filter.Level ?? filter.Fraction ?? 0) * rms;
        return (filter.Alpha ?? (wanted > 0 && Printed > 0 ? Amplitude * Amplitude * Printed / wanted : double.PositiveInfinity)) / options.Strength;
    }
}

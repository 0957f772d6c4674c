using System.Numerics;
using Vsnr.Execution;
using Vsnr.Filters;
using Vsnr.Fourier;
using Vsnr.Memory;

namespace Vsnr.Solvers;

/// <summary>S = Σ |ψ̂_i|²/α_i over the filters with Gaussian priors, which the solver treats as one.</summary>
internal sealed unsafe class MergedPower
{
    private readonly RealFft fft;
    private readonly IReadOnlyList<FilterSpectrum> spectra;
    private readonly float[] weights;

    // One filter is as quick to read as its copy would be.
    private readonly Vector<float>* stored;

    public MergedPower(IReadOnlyList<Filter> filters, IReadOnlyList<FilterSpectrum> spectra, RealFft fft, Arena arena)
    {
        this.fft = fft;
        this.spectra = spectra;
        weights = new float[filters.Count];
        Members = [.. Enumerable.Range(0, filters.Count).Where(i => filters[i].Prior == Prior.L2)];
        stored = Members.Length > 1 ? arena.Take<Vector<float>>((long)fft.Lines * fft.LineLength) : null;
    }

    /// <summary>The indices of the merged filters.</summary>
    public int[] Members { get; }

    public void SetWeights(ReadOnlySpan<double> all, Team team)
    {
        foreach (int i in Members)
        {
            weights[i] = (float)Math.Min(all[i], Weights.Largest);
        }

        if (stored is not null)
        {
            team.ForApart(fft.Lines, (line, _) => Sum(Members, line, stored + (long)line * fft.LineLength));
        }
    }

    /// <summary>One line of S, to be read only. It may be written to <paramref name="buffer"/>.</summary>
    public Vector<float>* Line(int line, Vector<float>* buffer) => stored is null ? Sum(Members, line, buffer) : stored + (long)line * fft.LineLength;

    /// <summary>Writes one line of one filter's share of S.</summary>
    public Vector<float>* Share(int filter, int line, Vector<float>* buffer) => Sum([filter], line, buffer);

    private Vector<float>* Sum(ReadOnlySpan<int> filters, int line, Vector<float>* sum)
    {
        new Span<Vector<float>>(sum, fft.LineLength).Clear();
        foreach (int i in filters)
        {
            spectra[i].AddPower(line, weights[i], sum);
        }

        return sum;
    }
}

using System.Numerics;
using Vsnr.Execution;
using Vsnr.Filters;
using Vsnr.Fourier;
using Vsnr.Memory;

namespace Vsnr.Solvers;

/// <summary>S = Σ |ψ̂_i|²/α_i over the filters with Gaussian priors, which the solver treats as one.</summary>
internal sealed unsafe class MergedPower
{
    // Up to this many filters are summed anew in each iteration, unless that would read more memory than their sum.
    private const int FewFilters = 4;

    private readonly RealFft fft;
    private readonly IReadOnlyList<FilterSpectrum> spectra;
    private readonly float[] weights;
    private readonly LiveLines<Vector<float>>? stored;

    public MergedPower(IReadOnlyList<Filter> filters, IReadOnlyList<FilterSpectrum> spectra, RealFft fft, Arena arena)
    {
        this.fft = fft;
        this.spectra = spectra;
        weights = new float[filters.Count];
        Members = [.. Enumerable.Range(0, filters.Count).Where(i => filters[i].Prior == Prior.L2)];
        stored = Members.Length > FewFilters || Members.Count(i => spectra[i] is SampledSpectrum) > 1 ? new(fft, arena) : null;
    }

    /// <summary>The indices of the merged filters.</summary>
    public int[] Members { get; }

    public void Prepare() => stored?.Keep(line => Array.Exists(Members, i => spectra[i].HasPower(line)));

    public void SetWeights(ReadOnlySpan<double> all, Team team)
    {
        foreach (int i in Members)
        {
            weights[i] = (float)Math.Min(all[i], Weights.Largest);
        }

        if (stored is not null)
        {
            team.ForApart(fft.Lines, (line, _) =>
            {
                if (stored[line] is not null)
                {
                    Sum(Members, line, stored[line]);
                }
            });
        }
    }

    /// <summary>One line of S, to be read only. It may be written to <paramref name="buffer"/>.</summary>
    public Vector<float>* Line(int line, Vector<float>* buffer) => stored is null || stored[line] is null ? Sum(Members, line, buffer) : stored[line];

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

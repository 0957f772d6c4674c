using Vsnr.Execution;
using Vsnr.Filters;
using Vsnr.Fourier;
using Vsnr.Memory;

namespace Vsnr.Solvers;

/// <summary>The plans, spectra and memory for solving problems of one shape with one set of filters, again and again.</summary>
internal sealed class Workspace
{
    private readonly Laplacian laplacian;
    private readonly bool correctsPadding;
    private readonly Spectrum spectrum;
    private readonly Spectrum[] componentSpectra;

    /// <summary>Lays the memory out without touching it; see <see cref="Arena.Measure"/>.</summary>
    public Workspace(GridLayout layout, IReadOnlyList<Filter> filters, Model model, bool withComponents, int workers, Arena arena)
    {
        Layout = layout;
        Model = model;
        RealFft fft = Fft = new RealFft(layout.Grid, layout.Band, workers, arena);
        laplacian = new Laplacian(layout, fft);
        spectrum = fft.NewSpectrum(arena);
        Sweep = new Sweep(layout, model, fft, spectrum, workers, arena);
        Spectra = [.. layout.Patterns.Select((pattern, i) => pattern.IsSeparable && filters[i].Prior == Prior.L2
            ? (FilterSpectrum)new SeparableSpectrum(pattern, layout, fft)
            : new SampledSpectrum(pattern, layout, fft, withPhase: filters[i].Prior != Prior.L2, arena))];
        Merged = new MergedPower(filters, Spectra, fft, arena);
        Splits = [.. Enumerable.Range(0, filters.Count).Except(Merged.Members)
            .Select(i => new PriorSplit(i, filters[i].Prior, (SampledSpectrum)Spectra[i], layout.Patterns[i], fft, workers, arena))];

        int[] watched = [.. Merged.Members.Where(i => filters[i].Fraction is not null)];
        Sensitivity = watched.Length > 0 ? new Sensitivity(watched, Merged, fft, workers, arena) : null;
        bool needsComponents = filters.Any(filter => filter.Fraction is not null) || (withComponents && filters.Count > 1);
        componentSpectra = needsComponents ? [.. filters.Select(_ => fft.NewSpectrum(arena))] : [];
        Components = [.. componentSpectra.Select(_ => new RealGrid(layout.Image, arena))];

        // Sparse sources settle more slowly than the gap does.
        GapCorrection? gap = GapCorrection.Suits(layout) && !(IsSparse && Merged.Members.Length == 0) ? new GapCorrection(layout, fft, workers, arena) : null;
        CoarseGrid[] coarse = Splits.Length > 0 ? [] : CoarseGrid.For(layout);
        PaddingCorrection[] paddings = [.. coarse.Select(grid => new PaddingCorrection(grid, coarse.Length, fft, laplacian, workers, arena))];
        correctsPadding = paddings.Length > 0;
        Spectral = new SpectralStep(
            layout.Image, fft, spectrum, laplacian, gap, paddings, Merged, Splits, componentSpectra, Sensitivity, workers, arena);
    }

    public GridLayout Layout { get; }

    public Model Model { get; }

    public RealFft Fft { get; }

    public Sweep Sweep { get; }

    public FilterSpectrum[] Spectra { get; }

    public MergedPower Merged { get; }

    public PriorSplit[] Splits { get; }

    /// <summary>Whether any split <see cref="PriorSplit.IsSparse"/>.</summary>
    public bool IsSparse => Array.Exists(Splits, split => split.IsSparse);

    public Sensitivity? Sensitivity { get; }

    public SpectralStep Spectral { get; }

    /// <summary>Where components are put in real space; empty if they are not needed.</summary>
    public RealGrid[] Components { get; }

    /// <summary>The penalty schedule, if this many pixels count.</summary>
    public PenaltySchedule ScheduleFor(long validCount) =>
        Layout is { WholeLines: true, Dimensions: 2 } && Splits.Length == 0 && Layout.IsUnburdened(validCount) ? PenaltySchedule.Quick
        : IsSparse ? PenaltySchedule.Sparse
        : correctsPadding ? PenaltySchedule.Brisk : PenaltySchedule.Gentle;

    /// <summary>Computes all that does not depend on the pixels.</summary>
    public void Prepare(Team team)
    {
        Sweep.Tally.Prepare();
        Array.ForEach(Spectra, filter => filter.Prepare(laplacian, spectrum, team));
        Merged.Prepare();
        Spectral.Prepare(line => Array.Exists(Spectra, filter => filter.HasPower(line)));
    }

    /// <summary>Brings the components of the last spectral step, which must have kept them, to real space.</summary>
    public void TakeComponents(Team team)
    {
        for (int i = 0; i < Components.Length; i++)
        {
            Fft.InverseGroups(componentSpectra[i], Components[i], team);
        }
    }

    /// <summary>Brings the noise of a final spectral step to real space.</summary>
    public RealGrid TakeNoise(Team team)
    {
        Fft.InverseGroups(spectrum, Sweep.Spare, team);
        return Sweep.Spare;
    }
}

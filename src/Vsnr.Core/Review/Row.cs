namespace Vsnr.Review;

/// <summary>What became of an image, from what most needs a look to what least does.</summary>
internal enum Fate
{
    Failed,
    Doubtful,
    Cleaned,
    Unchanged,
}

/// <summary>All that a <see cref="Journal"/> says of one channel of one image.</summary>
internal sealed class Row(string name, string channel)
{
    private string settings = "";

    public string Name => name;

    /// <summary>Empty if the image has only one.</summary>
    public string Channel => channel;

    /// <summary>Why the image has no result; null if it has one.</summary>
    public string? Failure { get; set; }

    /// <summary>The options that cleaned it.</summary>
    public Options Options { get; private set; } = new();

    /// <summary>Whether they were only tried, and no result was written.</summary>
    public bool IsTrial { get; private set; }

    /// <summary>The channel's planes, measured or not.</summary>
    public int Depth { get; private set; }

    public List<Finding> Findings { get; } = [];

    /// <summary>The figures of the planes that were measured.</summary>
    public SortedDictionary<int, PlaneFigures> Planes { get; } = [];

    public Thumbnails? Thumbnails { get; set; }

    /// <summary>The figures of all measured planes; null if there are none.</summary>
    public PlaneFigures? Figures => Planes.Count == 0 ? null : PlaneFigures.Combine(Planes.Values);

    /// <summary>What was removed, over the image's contrast.</summary>
    public double Share => Figures is { Contrast: > 0 } figures ? figures.Removed / figures.Contrast : 0;

    /// <summary>Whether any pixel was to change.</summary>
    public bool IsChanged => Figures is { } figures && Planes.Count == Depth ? figures.Removed > 0 : Options is { Filters.Count: > 0, Strength: > 0 };

    /// <summary>A sentence for each filter, without repeats.</summary>
    public IEnumerable<string> Found => (Options.Filters ?? []).Select(filter => filter.Kind.Sentence(filter) + ".").Distinct();

    /// <summary>The figures in one line; empty without any.</summary>
    public string Line => Figures + (Planes.Count is var measured and > 0 && measured < Depth ? FormattableString.Invariant($"; from {measured} of {Depth} planes") : "");

    /// <summary>Sets the options. What was measured under others is forgotten.</summary>
    public void Start(string text, int depth, bool isTrial)
    {
        if ((text, depth, isTrial) != (settings, Depth, IsTrial))
        {
            (Options, settings, Depth, IsTrial, Thumbnails) = (SettingsFile.Parse(text), text, depth, isTrial, null);
            Findings.Clear();
            Planes.Clear();
        }
    }

    /// <summary>Adds a finding, unless it is there. That the settings lack filters is no news once detection has said why.</summary>
    public void Tell(Finding finding)
    {
        bool explained = finding.Code == FindingCode.NoFilters && Findings.Exists(known => known.Code is FindingCode.NoStripes or FindingCode.LinesRejected);

        // Each part of a stack counts its own filled pixels, and the figures have the sum.
        bool partial = finding.Code == FindingCode.PixelsFilled && Depth > 1;
        if (!explained && !partial && !Findings.Exists(known => known.Text == finding.Text))
        {
            Findings.Add(finding);
        }
    }
}

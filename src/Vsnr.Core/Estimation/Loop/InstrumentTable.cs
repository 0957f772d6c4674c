namespace Vsnr.Estimation;

/// <summary>What is sought in one instrument's pictures.</summary>
/// <param name="Models">The models. Of rivals that stand equal, the earlier wins, so the more particular ones come first.</param>
internal sealed record Expectation(params IReadOnlyList<IModel> Models)
{
    /// <summary>Whether the user has vouched that there is noise, so that less evidence will do.</summary>
    public bool IsNamed { get; init; } = true;

    /// <summary>Whether its stripes run only along the rows or the columns.</summary>
    public bool AlongAxes { get; init; }

    /// <summary>Whether its stripes are usually a gain; null if they may be either.</summary>
    public bool? Gain { get; init; }

    /// <summary>Whether whatever whole lines share is their error, however broad or strong. Elsewhere it may be a tube or a layer.</summary>
    public bool LevelsLines { get; init; }

    public bool Seeks(Direction? direction) => !AlongAxes || direction is not { } own || own.To(own.NearestAxis) < Candidate.SameDirection;
}

/// <summary>The <see cref="Expectation"/> of each <see cref="Instrument"/>.</summary>
internal static class InstrumentTable
{
    private static readonly IModel Dropouts = new DropoutModel();
    private static readonly IModel Specks = new SpeckModel();
    private static readonly IModel Creep = new CreepModel();
    private static readonly IModel Pickup = new PickupModel();
    private static readonly IModel Bars = new BarModel();
    private static readonly IModel Scars = new ScarModel();
    private static readonly IModel Tiles = new TileModel();
    private static readonly IModel Rings = new RingModel();
    private static readonly IModel WholeLines = new WholeLineModel();
    private static readonly IModel Shadows = new ShadowModel();
    private static readonly IModel Stripes = new StripeModel();
    private static readonly IModel Streaks = new StreakModel(StreaksSought.IfClear);
    private static readonly IModel ExpectedStreaks = new StreakModel(StreaksSought.AsExpected);
    private static readonly IModel QuickStreaks = new StreakModel(StreaksSought.ForSpeed);
    private static readonly IModel Fans = new FanModel(new Expectation(Shadows, Stripes) { IsNamed = false });

    /// <summary>The paper's model alone.</summary>
    public static Expectation Stationary { get; } = new(Stripes) { IsNamed = false };

    public static Expectation Of(Instrument instrument) => instrument switch
    {
        Instrument.LightSheet => new(Dropouts, QuickStreaks, Fans, Shadows, ExpectedStreaks, Stripes, Specks) { Gain = true },
        Instrument.FibSem => new(Dropouts, Pickup, Scars, WholeLines, Shadows, Stripes, Streaks, Specks),
        Instrument.Probe => new(Dropouts, Creep, Pickup, Scars, WholeLines, Shadows, Stripes, Specks) { AlongAxes = true, Gain = false, LevelsLines = true },
        Instrument.CtSlice => new(Rings) { Gain = false },
        Instrument.Sinogram => new(Dropouts, WholeLines, Stripes, Specks) { AlongAxes = true },
        Instrument.Camera => new(Dropouts, Pickup, Bars, WholeLines, Shadows, Stripes, Specks) { AlongAxes = true, LevelsLines = true },
        Instrument.Scanning => new(Dropouts, Pickup, Bars, Scars, WholeLines, Shadows, Stripes, Specks) { AlongAxes = true },
        Instrument.Mosaic => new(Tiles, WholeLines, Shadows, Stripes) { AlongAxes = true, Gain = true },
        _ => new(Dropouts, Creep, Pickup, Bars, Scars, Tiles, Rings, Fans, WholeLines, Shadows, Stripes, Streaks, Specks) { IsNamed = false },
    };
}

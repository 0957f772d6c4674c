namespace Vsnr.Estimation;

/// <summary>Every value of the detector that was chosen by its results rather than derived. benchmarks/quality/calibrate.py refits them.</summary>
internal static class Calibration
{
    // ---- The noise model ----

    // Differences of χ²: that make the stripes a gain, that do so beside an empty field, and that outweigh a dark level of 0 or of such a field.
    public const double GainPrice = 5, FieldPrice = 3, DarkPrice = 6;
    // Streaks that start at bright objects grow with the brightness too, but not in proportion. So a gain must lead by this share of its own misfit.
    // Only from the second share on is it beyond doubt, since an offset that is taken for a gain costs bright objects dearly.
    public const double GainSlack = 0.3, ClearGain = 1.5;
    // The darkest part is lifted to this many deviations of its noise before the logarithm is taken.
    public const double Lift = 2;
    // Stripes are not equally strong everywhere, so a covariance may be off by this share of it.
    public const double GainError = 0.3;
    // Padding takes this share of the border.
    public const double LeastBorder = 0.02;
    // A clipped level holds this share of the pixels, and this many times those of any level among the pixels next to it.
    // A line that is this full of it is dead, not clipped.
    public const double LeastClipped = 0.001, PileUp = 2, Neighbours = 0.02, DeadShare = 0.9;
    // A plateau holds this share of the blocks within this many of a pixel's deviations, and this share of those within half as many.
    public const double LeastPlateau = 0.04, PlateauReach = 0.8, PlateauCore = 0.8;
    // The variance of its noise is under this many times half its squared step from pixel to pixel, which white noise has once.
    public const double SmoothestNoise = 4;

    // ---- The bins ----

    // Binning white noise by 2 halves the typical step, and binning a scene raises it. Below this ratio the noise still prevails.
    public const double NoisyRatio = 0.85;
    // The finest detail of an oversampled image is under this share of what it is after binning by 2. For white noise it is 2.
    public const double Oversampled = 0.7;
    // Stripes wider than this, in pixels, are sought in coarse bins even if there is no noise to lower.
    public const double VeryWide = 12;
    // Stripes are resolved by a level in which they are this wide.
    public const double Resolved = 0.7;

    // ---- Finding ridges ----

    // The score that a ray needs, off the axes and on one, and the degrees by which it must be apart from a better one.
    public const double LeastScore = 7, LeastAxisScore = 2.5, LeastSeparation = 4;
    // Beside stripes, a ray with less than this share of their score waits until they are gone.
    public const double Overshadowed = 0.15;
    // ε in typical steps, for stripes that dwarf the scene, which the influence function would make square.
    public const double DominantSoftness = 4;
    // The log-likelihood ratio from which a ridge is surely there, whatever made it.
    public const double ClearEvidence = 30;
    // The share of the mean slope that fibres seem to make in any scene.
    public const double FibreChance = 0.03;
    // However smooth the scene, a pilot solve leaves about this share of the stripes' steps.
    public const double Leftover = 0.05;
    // A slope is steep from this many times the typical one.
    public const double Steep = 2;
    // At the rim of a round object, the slope across exceeds the usual one by about this share of the slope along.
    public const double RoundRim = 0.7;
    // The rims of fibres hold about half of what they add to the mean slope.
    public const double Rims = 0.5;
    // A gradient points across if less than this share of it is along.
    public const double Aside = 0.2;

    // ---- Fitting ----

    // Cells near the ridge are modelled closely; the others only tell the scene's general level.
    public const double NearError = 0.12, FarError = 0.6;
    // The window leaks along the image's axes, and so from band to band of an oblique ridge, which the model does not
    // follow. A cell with less than this share of the crest near it may hold little else.
    public const double Leak = 0.07;
    // A tilt of the whole image leaks this many steps from the origin, in the shape of a cross.
    public const double TiltLeak = 2.5;
    // A window's spectrum is about as wide as that of stripes whose length is this share of it.
    public const double WindowLength = 0.22;
    // The most that a frequency along the stripes, times that of its source on the ridge, is in variances of the ridge.
    public const double MostTilt = 12;
    // What is expected, in nepers: of the step from knot to knot, and of the height of a wedge.
    public const double LevelStep = 0.7, WedgeHeight = 0.7;
    // Anything with a lower aspect ratio may well be fibres.
    public const double LeastFibreAspect = 24;
    // A scale thinner than this, in pixels, is tried as single lines.
    public const double NearlyOnePixel = 0.55;
    // Log-likelihood ratios: that make a ridge worth a closer look, that pay for one more scale, and for a width of
    // more than one pixel.
    public const double Promising = 3, ScalePrice = 4, WidthPrice = 3;
    // The evidence that pays for a finite length. Whole lines are mostly thin and along an axis.
    public const double UsualLinePrice = 1.5, OtherLinePrice = 0.3;
    // A model that fits badly can always be bettered by this share of its misfit, which then proves nothing.
    public const double ModelSlack = 0.015;
    // Beside the main scale, anything shorter, or of a lower aspect ratio, is taken for the scene.
    public const double LeastLength = 10, LeastFurtherAspect = 16;
    // The survey reads strong stripes too thin by up to this factor. Where a wider scale may be fibres, less is believed.
    public const double Widening = 2, WideningAmongFibres = 1.5;

    // ---- Judging a ridge ----

    // A ridge with a larger aspect is too narrow for a bundle of fibres.
    public const double FibreAspect = 40;
    // Stripes with this contrast fill their area, as no texture does.
    public const double DenseContrast = 0.8;
    // Stripes keep this share of their power outside their strongest band, and beside a lattice this median of it along their crest.
    public const double LeastSpread = 0.5, LeastEvenness = 0.25;
    // What one unit of doubt adds to the evidence that is needed, and the contrast that it needs.
    public const double DoubtEvidence = 20, DoubtContrast = 0.45;
    // A specimen's fibres are wider than this, and a bundle of them has less evidence than this.
    public const double ThinnestFibre = 0.6, MostFibreEvidence = 200;
    // A few fibres have under this share of the contrast that stripes of their strength would have all over the image.
    public const double FibreContrast = 0.8;
    // Stripes of a low aspect ratio need this contrast to count as dense.
    public const double DenseShortContrast = 1.1;
    // Stripes so wide that fewer widths than this fit across the image are shading, or the scene itself. A
    // further direction needs four times as many, and a further scale the second number.
    public const double LeastWidths = 16, FurtherWidths = 25;
    // Stripes cannot be seen if they are below this share of the image's range and of its typical step.
    public const double FaintValue = 0.0025, FaintStep = 0.12;

    // Nor can they, in an image of low contrast, if their deviation is below this share of the typical step.
    public const double Drowned = 0.03;
    // The evidence for faint stripes is at most this many times the square of their significance.
    public const double MostEvidenceOverSignificance = 8;
    // Below this contrast, the evidence for stripes is at least this share of their ray's score.
    public const double FaintContrast = 0.25, LeastShareOfScore = 0.1;
    // The evidence and the significance that stripes need: off the axes, on one, and where the user expects them. The doubt is the
    // square of an aspect ratio given here over their own.
    public const double ObliqueEvidence = 9, ObliqueSignificance = 3.9, DoubtAspect = 10, AxisEvidence = 4,
        AxisSignificance = 3.5, HintSignificance = 2.5, HintAspect = 3;
    // What will do for a ridge whose two tests bear each other out.
    public const double ProportionateEvidence = 12, ProportionateSignificance = 2.8, ProportionateAspect = 60;
    // The deviation of one stretch's contrast where there are no stripes.
    public const double ContrastScatter = 0.25;
    // Stripes that keep to a part of a patch need this much more significance.
    public const double PartPrice = 2;

    // ---- Ripple and dead lines ----

    // A wave's peak is this many times the mean of the ring around it, that ring's highest value, and the median on its own ray.
    public const double OverMean = 50, OverHighest = 8, OverRay = 30;
    // A wave is strong if its slope is above this share of the typical step.
    public const double StrongWave = 0.5;
    // A peak with more than this share of the strongest one's power, and more than these degrees from it, makes a lattice.
    public const double LatticeShare = 0.03, ParallelWaves = 3;
    // A wave fills less of the spectrum than its filter does, so it gets this share of the weight that noise would.
    public const double WaveCaution = 0.25;
    // A line stands out by this many times the median departure around it, by this share of the image's range, and
    // by this many deviations of the ordinary stripes.
    public const double LineProminence = 7.5, LineVisible = 0.015, LineOverStripes = 8;
    // Unsteady lines are followed by a kernel this many times as long as they are wide.
    public const double Slenderness = 10;
    // Beside ordinary stripes the filter takes over at this many deviations of their force. Its α
    // keeps this share of what it would be alone, which limits how much it takes between two edges.
    public const double Takeover = 1.5, LeastShare = 0.03;

    // ---- The scene under the stripes ----

    // The pilot's S over the stripes' density, times the scene's typical |∇u|; how much more the slope of fibres counts; the most
    // degrees by which a survey may be off; and the chords from which the pilot takes stripes for whole lines.
    public const double PilotFactor = 0.04, FibreWeight = 24, MostLeeway = 10, WholeChords = 8;
    // An edge rises this many times as much as the stripes around it, and by this many of their deviations, since wide ones make low edges by chance.
    public const double EdgeProminence = 5, EdgeOverStripes = 3.5;
    // A whole step stands this many deviations above what the means of lines differ by elsewhere.
    public const double StepProminence = 6;
    // It keeps this share of its height between narrower sides, as shading does not, and this share between
    // wider ones, as a broad stripe does not. It has that in most pieces on their own, too.
    public const double Sharp = 0.8, Lasting = 0.5, MostPieces = 0.7;
    // Optics blur a scene's edge, so the rises beside its steepest have this share of that. A sharper step is the
    // instrument's, unless it is this many times the usual rise, as a frame is.
    public const double Blur = 0.15, Frame = 30;
    // A cell's value is taken from this far around it, in radians from the ridge.
    public const double AngularReach = 0.7;
    // The free cells and the fitted background err in different ways, so the density lies between them: this far
    // towards the background, in proportion, which is believed up to this factor.
    public const double BackgroundShare = 0.5, BackgroundReach = 8;
    // Shading lies below this frequency, and stripes seldom have this many times their expected power. Each neper by
    // which they exceed the scene around them makes chance the likelier cause, and raises the bar.
    public const double ShadingFrequency = 0.25, Chance = 4.3, ChancePerNeper = 0.7;
    // The surplus is measured, not modelled, so it does not need the margin that the rest of the spectrum gets.
    public const double SurplusShare = 0.65;
    // One frequency can have it by chance after all, so it raises the density at most this many times.
    public const double MostSurplus = 20;
    // The further the stripes exceed the scene, the more of it they can hide: from this ratio on, its density grows by this power of it.
    public const double Hiding = 6, HiddenPower = 0.48;
    // Lags double until the correlation is below Faded. Below Independent it is taken for none, and above Constant for 1.
    public const double Faded = 0.7, Independent = 0.15, Constant = 0.97;
    // In a stack, what loses more than this share of its correlation from plane to plane is not the same.
    public const double Moving = 0.15;
    // Planes that repeat their scene are fewer looks at shared stripes. If they repeat all of it, each further plane of the sample adds this share to α.
    public const double RepeatedScene = 0.5;
    // The scene's squared slope from plane to plane, over that within a plane.
    public const double SlopeThrough = 0.75;

    // ---- The weights ----

    // For total variation on a plain scene: h times the typical |∇u|, and the hardness times ε².
    public const double UsualStiffness = 1.27, UsualHardness = 2.45;
    // The typical |∇u| lies this far from the median towards the mean, in proportion: the errors are in the objects.
    public const double UnevenShare = 0.3;
    // A fibre along the stripes pulls with its full force, and hardly resists. P doubles this many times if fibres make
    // all of the mean slope.
    public const double FibreDoublings = 3;
    // The lines over which the rest of a stripe gives way to a short edge.
    public const double EdgeWidth = 12;
    // ε in typical steps. It is smaller than for the spectrum, and so nearer to what total variation feels.
    public const double RampSoftness = 0.3;
    // The variance of the pull grows by this share of the square of the one at right angles, which holds no stripes.
    public const double SharedPull = 0.5;
    // The ramp counts as this many frequencies. The coarsest cell of the spectrum already holds a little of it.
    public const double RampWeight = 0.65;
    // A scale stays if the error would be this much larger without it. One that has this share of the first one's
    // variance, or this share of its steps', stays anyway.
    public const double LeastBenefit = 1.015, ConsiderableValues = 0.5, ConsiderableSteps = 0.25;
    // With one factor for all scales, a broad one over shading would weaken the fine ones too. A scale's own best factor is less
    // sure, so it is followed this far from the common one, in proportion, and believed up to this ratio.
    public const double OwnShare = 0.75, OwnReach = 100;
    // A ramp's pull comes mostly from within each plane, so its change from plane to plane counts this much less.
    public const double RampThrough = 0.0625;
    // A scene has less power the finer the scale, so the best filter is a little narrower than the stripes. It is a little
    // shorter too, because one that is too long leaves their ends behind.
    public const double Narrowing = 0.8, Shortening = 0.92;
    // The solver's grid cuts a longer oblique kernel off, and the sidelobes of that cut take the scene. In chords of the image.
    public const double LongestOblique = 0.5;
    // Sparse noise hardly shows in the spectrum of bounded slopes. Under total variation it needs no estimate, though: a lone
    // copy of the kernel goes, however strong, if α is below ‖∇ψ‖₁. This share of that leaves room for the scene.
    public const double Sparse = 0.3;
    // The relative error of the model of a given pattern's spectrum.
    public const double PatternError = 0.25;
    // Total variation's stiffness times the root mean square of the slopes, against noise that fills much of the spectrum,
    // and the spectrum of its q over what that stiffness would give.
    public const double PatternStiffness = 0.55, PatternHardness = 5;
    // The log-likelihood ratio from which a pattern counts as present.
    public const double PatternEvidence = 12;
    // What a solve leaves of the noise's own steps, which stiffens total variation no less than the scene's do.
    public const double PatternLeftover = 0.3;

    // ---- Doubt ----

    // Removed lines may be the specimen if they are this uneven, and this blurred, or follow its detail so closely, or fill fewer columns than this.
    public const double UnevenLines = 0.75, BlurredLines = 0.3, FollowingLines = 0.6, FewLines = 4;
    // That is said from this share of the image's variance on.
    public const double NoticeableShare = 0.01;
    // They are left in if they have this share of the variance when they follow the detail, or this one when they are only blurred.
    public const double FollowingShare = 0.17, BlurredShare = 0.65;
    // Lines can be seen from this many times the power beside them on, and from this many on they are said to be left.
    public const double VisibleLines = 1.15, LinesLeft = 2;

    // ---- Shadows ----

    // The share of a band's rows that must bear a segment out on both sides, and the share that it must lose when it is turned.
    public const double SegmentShare = 0.4, SegmentSharpness = 0.12;
    // A bundle has this many times the lines that chance gives. Off the axes it needs this many times the evidence.
    public const double BundleOverChance = 3.5, ObliqueDoubt = 3;
    // Without a ridge in the spectrum, a shadow is tried from this evidence of a bundle on and kept with this asymmetry or this ratio.
    public const double LeastBundle = 2, LoneAsymmetry = 0.7, ScarRatio = 22;
    // Lines that start and stop show in less than this share of the bands that they could cross.
    public const double EndedLines = 0.6;
    // A shadow is this long, or this many times the Gabor that it replaces, and this share as wide.
    public const double ShadowLength = 100, ShadowOverGabor = 2.5, ShadowNarrowing = 0.9;
    // It replaces a Gabor if its onsets are this much more abrupt in one sense, and its steps have this kurtosis; or else if they have this one.
    public const double ShadowAsymmetry = 0.25, LeastKurtosis = 4.3, ShadowKurtosis = 12;
    // What it removes over what it does in the control: at the best weight, at least, and at least without abrupt starts.
    public const double ShadowRatio = 9, LeastShadowRatio = 3.7, SparseRatio = 15;
    // Without abrupt starts it must remove more than one edge would: the energy of this many columns.
    public const double FewestColumns = 8;
    // The least α rises with the width from this many pixels on. A thinner lone shadow is tried in finer bins.
    public const double ThinShadow = 0.7;
    // A wider one is narrowed to this share of its width if it then leaves under this share of the stripes.
    public const double Narrower = 0.75, NarrowerLeaves = 0.8;
    // The range of its α, and the most variance that it may remove over what its steps account for, with abrupt starts and without.
    public const double LeastShadowAlpha = 3.5, MostShadowAlpha = 17, ShadowBreadth = 1.8, SparseBreadth = 1.45;
    // At a seam the stripes change this many times as much as in a usual row.
    public const double SeamOverRows = 50;

    // Scars count from this many pixels on. It takes this many of them, and this many times those along the other axis.
    public const double ShortestScar = 16, FewestScars = 3, ScarsOverAcross = 3;
    // The steps next to the usual scar's sides are under this share of its own. A blur of half a pixel gives a thin line more.
    public const double ScarShoulders = 0.1;
    // Among other stripes, this share of the lines can look like scars by chance.
    public const double StripesLikeScars = 0.01;

    // ---- Fans and rings ----

    // A fan turns by this many degrees at least. Its evidence exceeds this much, plus this many times that of parallel lines.
    public const double LeastFan = 1.5, FanBundle = 10, FanOverParallel = 1.3;
    // Rings have this many times the energy about their centre that they have about points near it.
    public const double RingSharpness = 3.8;
    // Fewer thin lines than this round one centre may be a cell or a tube.
    public const double FewestRings = 12;
    // Without dense rings it takes this many times the thin arcs that chance gives, which are taken to fade over this many degrees, and get this α.
    public const double ArcsOverChance = 5, ArcLength = 20, ArcAlpha = 5;

    // A binned Gaussian filter that is this many times as wide as a shadow stays beside it.
    public const double WiderThanShadow = 2;

    // From this kurtosis on, a few arcs outweigh any faint rings beside them.
    public const double ArcKurtosis = 90;

    // ---- Whole lines and interference ----

    // Stripes are whole lines from this share of the image's extent on.
    public const double WholeShare = 0.45;
    // Lines have gains if those correlate so between the lines' two halves, and have this share of the offsets' power.
    public const double LineGainAgreement = 0.5, LineGainShare = 0.06;
    // A profile counts if its coarse part is this many times as strong as the changes along the lines.
    public const double ProfileOverUnevenness = 0.7;
    // Lines drift if the logarithm of each octave's power is within this, plus this many of its deviations, of a random walk's.
    // Its steps are at least this share of the lines' own errors.
    public const double WalkError = 0.25, WalkDeviations = 3, LeastDrift = 0.25;
    // What runs along the lines is the specimen if it is this many times as strong as their fine errors, and no walk explains it.
    public const double SpecimenOverStripes = 2;
    // Unless it is wider stripes: an octave has this many times the fine errors' power, and the next less than this many times that.
    // Their power is less than this many times its median.
    public const double WiderOverFine = 5, LevelsOff = 1.3, EvenStripes = 2;
    // Dead lines are at most this many, or else have a flat top over this share of their width.
    public const double ThinRun = 3, FlatTop = 0.55;
    // The height of pick-up's peak over its surroundings, that of a steady wave, that of its harmonics, and the first over the highest across the lines.
    public const double PickupHeight = 6, SteadyHeight = 15, HarmonicHeight = 1.7, PickupOverAcross = 4;
    // In logarithms, the peak is this many times as high as the spectrum's troughs are deep.
    public const double PeakOverTroughs = 2.5;
    // In four lines of five it has this share of its median size. A wave is steady with this share of its power in a sixteenth of the frequencies.
    public const double PickupEvenness = 0.45, SteadyWave = 0.85;
    // A wave that only some lines have is pick-up below this share. Narrow pulses have three harmonics above this share of the strongest.
    public const double UnsteadyWave = 0.4, PulseHarmonic = 0.4;
    // Streaks are faint, or clear, with this many times their control's energy. Clear ones fill this share of the specimen in three octaves.
    public const double FaintStreaks = 1.25, ClearStreaks = 1.45, StreakCoverage = 0.5;
    // They wander if this share of that excess is left 3° off their rays. In logarithms, it is this many times that near the other axis.
    public const double StreakWander = 0.7, StreaksOverAcross = 4;
    // Bars explain this share of the steps from line to line.
    public const double BarsExplain = 0.3;
    // Creep is sought where the pixels change this many times as much across the lines as along them. Its ends are this share of its range apart.
    public const double CreepOverLines = 3, CreepOneWay = 0.5;
    // Its steps change by this many times their own variance, and this share of the support is covered. From the last share on, islands cover it.
    public const double CreepJitter = 10, LeastOnSupport = 0.003, IslandShare = 0.1;
    // A mosaic's period scores this much in the quick look, to be examined at all, and to be clear. Its shading has this evidence, if faint or clear.
    public const double ScreenedRepeat = 8, FaintRepeat = 4, ClearRepeat = 7.5, FaintShading = 8, ClearShading = 20;
    // In logarithms, clear shading is this deep. It is less skewed than this, and four blocks in five have this share of it.
    public const double LeastShading = 0.02, TileSkew = 0.3, TileEvenness = 0.2;
    // The detail of neighbouring tiles correlates less than this, and the logarithm of its strength varies within a tile by less than this plus the shading's own deviation.
    public const double TileTwins = 0.04, TileTexture = 0.08;
    // A seam steps in this share of the rows in the quick look, or has this evidence there if it is blended.
    public const double ScreenedStep = 0.7, ScreenedSeam = 12;
    // A clear one has this evidence and cover, and a step in this range of logarithms.
    public const double ClearSeam = 15, ClearSeamCover = 2.4, LeastTileStep = 0.03, MostTileStep = 0.7;
    // It has this share of its size nearly all along.
    public const double SeamEvenness = 0.3;
    // Where nothing shows the dark level, it is taken to be this share of the highest that it can be.
    public const double GuessedDark = 0.35;
}

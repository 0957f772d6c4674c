using System.Globalization;
using System.Runtime.CompilerServices;

namespace Vsnr.Estimation;

/// <summary>
/// Every value of the detector that was chosen by its results rather than derived. benchmarks/calibrate.py refits them. For its trials
/// it sets VSNR_CALIBRATION to a list such as "GainPrice=7,Lift=2", which is read once.
/// </summary>
internal static class Calibration
{
    private static readonly string[] Trial = Environment.GetEnvironmentVariable("VSNR_CALIBRATION")?.Split(',') ?? [];

    // ---- The noise model ----

    // Differences of χ²: that make the stripes a gain, that do so beside an empty field, and that outweigh a dark level of 0 or of such a field.
    public static readonly double GainPrice = Fitted(5), FieldPrice = Fitted(3), DarkPrice = Fitted(6);
    // The darkest part is lifted to this many deviations of its noise before the logarithm is taken.
    public static readonly double Lift = Fitted(2);
    // Stripes are not equally strong everywhere, so a covariance may be off by this share of it.
    public static readonly double GainError = Fitted(0.3);
    // Padding takes this share of the border.
    public static readonly double LeastBorder = Fitted(0.02);
    // A clipped level holds this share of the pixels, and this many times those of any level among the pixels next to it.
    // A line that is this full of it is dead, not clipped.
    public static readonly double LeastClipped = Fitted(0.001), PileUp = Fitted(2), Neighbours = Fitted(0.02), DeadShare = Fitted(0.9);
    // A plateau holds this share of the blocks within this many of a pixel's deviations, and this share of those within half as many.
    public static readonly double LeastPlateau = Fitted(0.04), PlateauReach = Fitted(0.8), PlateauCore = Fitted(0.8);
    // The variance of its noise is under this many times half its squared step from pixel to pixel, which white noise has once.
    public static readonly double SmoothestNoise = Fitted(4);

    // ---- The bins ----

    // Binning white noise by 2 halves the typical step, and binning a scene raises it. Below this ratio the noise still prevails.
    public static readonly double NoisyRatio = Fitted(0.85);
    // The finest detail of an oversampled image is under this share of what it is after binning by 2. For white noise it is 2.
    public static readonly double Oversampled = Fitted(0.7);
    // Stripes wider than this, in pixels, are sought in coarse bins even if there is no noise to lower.
    public static readonly double VeryWide = Fitted(12);
    // Stripes are resolved by a level in which they are this wide.
    public static readonly double Resolved = Fitted(0.7);

    // ---- Finding ridges ----

    // The score that a ray needs, off the axes and on one, and the degrees by which it must be apart from a better one.
    public static readonly double LeastScore = Fitted(7), LeastAxisScore = Fitted(2.5), LeastSeparation = Fitted(4);
    // Beside stripes, a ray with less than this share of their score waits until they are gone.
    public static readonly double Overshadowed = Fitted(0.15);
    // ε in typical steps, for stripes that dwarf the scene, which the influence function would make square.
    public static readonly double DominantSoftness = Fitted(4);
    // The log-likelihood ratio from which a ridge is surely there, whatever made it.
    public static readonly double ClearEvidence = Fitted(30);
    // The share of the mean slope that fibres seem to make in any scene.
    public static readonly double FibreChance = Fitted(0.03);
    // However smooth the scene, a pilot solve leaves about this share of the stripes' steps.
    public static readonly double Leftover = Fitted(0.05);
    // A slope is steep from this many times the typical one.
    public static readonly double Steep = Fitted(2);
    // At the rim of a round object, the slope across exceeds the usual one by about this share of the slope along.
    public static readonly double RoundRim = Fitted(0.7);
    // The rims of fibres hold about half of what they add to the mean slope.
    public static readonly double Rims = Fitted(0.5);
    // A gradient points across if less than this share of it is along.
    public static readonly double Aside = Fitted(0.2);

    // ---- Fitting ----

    // Cells near the ridge are modelled closely; the others only tell the scene's general level.
    public static readonly double NearError = Fitted(0.12), FarError = Fitted(0.6);
    // The window leaks along the image's axes, and so from band to band of an oblique ridge, which the model does not
    // follow. A cell with less than this share of the crest near it may hold little else.
    public static readonly double Leak = Fitted(0.07);
    // A tilt of the whole image leaks this many steps from the origin, in the shape of a cross.
    public static readonly double TiltLeak = Fitted(2.5);
    // A window's spectrum is about as wide as that of stripes whose length is this share of it.
    public static readonly double WindowLength = Fitted(0.22);
    // The most that a frequency along the stripes, times that of its source on the ridge, is in variances of the ridge.
    public static readonly double MostTilt = Fitted(12);
    // What is expected, in nepers: of the step from knot to knot, and of the height of a wedge.
    public static readonly double LevelStep = Fitted(0.7), WedgeHeight = Fitted(0.7);
    // Anything with a lower aspect ratio may well be fibres.
    public static readonly double LeastFibreAspect = Fitted(24);
    // A scale thinner than this, in pixels, is tried as single lines.
    public static readonly double NearlyOnePixel = Fitted(0.55);
    // Log-likelihood ratios: that make a ridge worth a closer look, that pay for one more scale, and for a width of
    // more than one pixel.
    public static readonly double Promising = Fitted(3), ScalePrice = Fitted(4), WidthPrice = Fitted(3);
    // The evidence that pays for a finite length. Whole lines are mostly thin and along an axis.
    public static readonly double UsualLinePrice = Fitted(1.5), OtherLinePrice = Fitted(0.3);
    // A model that fits badly can always be bettered by this share of its misfit, which then proves nothing.
    public static readonly double ModelSlack = Fitted(0.015);
    // Beside the main scale, anything shorter, or of a lower aspect ratio, is taken for the scene.
    public static readonly double LeastLength = Fitted(10), LeastFurtherAspect = Fitted(16);
    // The survey reads strong stripes too thin by up to this factor. Where a wider scale may be fibres, less is believed.
    public static readonly double Widening = Fitted(2), WideningAmongFibres = Fitted(1.5);

    // ---- Judging a ridge ----

    // A ridge with a larger aspect is too narrow for a bundle of fibres.
    public static readonly double FibreAspect = Fitted(40);
    // Stripes with this contrast fill their area, as no texture does.
    public static readonly double DenseContrast = Fitted(0.8);
    // Stripes keep this share of their power outside their strongest band, and beside a lattice this median of it along their crest.
    public static readonly double LeastSpread = Fitted(0.5), LeastEvenness = Fitted(0.25);
    // What one unit of doubt adds to the evidence that is needed, and the contrast that it needs.
    public static readonly double DoubtEvidence = Fitted(20), DoubtContrast = Fitted(0.45);
    // A specimen's fibres are wider than this, and a bundle of them has less evidence than this.
    public static readonly double ThinnestFibre = Fitted(0.6), MostFibreEvidence = Fitted(200);
    // A few fibres have under this share of the contrast that stripes of their strength would have all over the image.
    public static readonly double FibreContrast = Fitted(0.8);
    // Stripes of a low aspect ratio need this contrast to count as dense.
    public static readonly double DenseShortContrast = Fitted(1.1);
    // Stripes so wide that fewer widths than this fit across the image are shading, or the scene itself. A
    // further direction needs four times as many, and a further scale the second number.
    public static readonly double LeastWidths = Fitted(16), FurtherWidths = Fitted(25);
    // Stripes cannot be seen if they are below this share of the image's range and of its typical step.
    public static readonly double FaintValue = Fitted(0.0025), FaintStep = Fitted(0.12);

    // Nor can they, in an image of low contrast, if their deviation is below this share of the typical step.
    public static readonly double Drowned = Fitted(0.03);
    // The evidence for faint stripes is at most this many times the square of their significance.
    public static readonly double MostEvidenceOverSignificance = Fitted(8);
    // Below this contrast, the evidence for stripes is at least this share of their ray's score.
    public static readonly double FaintContrast = Fitted(0.25), LeastShareOfScore = Fitted(0.1);
    // The evidence and the significance that stripes need: off the axes, on one, and where the user expects them. The doubt is the
    // square of an aspect ratio given here over their own.
    public static readonly double ObliqueEvidence = Fitted(9), ObliqueSignificance = Fitted(3.9), DoubtAspect = Fitted(10), AxisEvidence = Fitted(4),
        AxisSignificance = Fitted(3.5), HintSignificance = Fitted(2.5), HintAspect = Fitted(3);
    // What will do for a ridge whose two tests bear each other out.
    public static readonly double ProportionateEvidence = Fitted(12), ProportionateSignificance = Fitted(2.8), ProportionateAspect = Fitted(60);
    // The deviation of one stretch's contrast where there are no stripes.
    public static readonly double ContrastScatter = Fitted(0.25);
    // Stripes that keep to a part of a patch need this much more significance.
    public static readonly double PartPrice = Fitted(2);

    // ---- Ripple and dead lines ----

    // A wave's peak is this many times the mean of the ring around it, that ring's highest value, and the median on its own ray.
    public static readonly double OverMean = Fitted(50), OverHighest = Fitted(8), OverRay = Fitted(30);
    // A wave is strong if its slope is above this share of the typical step.
    public static readonly double StrongWave = Fitted(0.5);
    // A peak with more than this share of the strongest one's power, and more than these degrees from it, makes a lattice.
    public static readonly double LatticeShare = Fitted(0.03), ParallelWaves = Fitted(3);
    // A wave fills less of the spectrum than its filter does, so it gets this share of the weight that noise would.
    public static readonly double WaveCaution = Fitted(0.25);
    // A line stands out by this many times the median departure around it, by this share of the image's range, and
    // by this many deviations of the ordinary stripes.
    public static readonly double LineProminence = Fitted(7.5), LineVisible = Fitted(0.015), LineOverStripes = Fitted(8);
    // Unsteady lines are followed by a kernel this many times as long as they are wide.
    public static readonly double Slenderness = Fitted(10);
    // Beside ordinary stripes the filter takes over at this many deviations of their force. Its α
    // keeps this share of what it would be alone, which limits how much it takes between two edges.
    public static readonly double Takeover = Fitted(1.5), LeastShare = Fitted(0.03);

    // ---- The scene under the stripes ----

    // The pilot's S over the stripes' density, times the scene's typical |∇u|; how much more the slope of fibres counts; the most
    // degrees by which a survey may be off; and the chords from which the pilot takes stripes for whole lines.
    public static readonly double PilotFactor = Fitted(0.04), FibreWeight = Fitted(24), MostLeeway = Fitted(10), WholeChords = Fitted(8);
    // An edge rises this many times as much as the stripes around it, and by this many of their deviations, since wide ones make low edges by chance.
    public static readonly double EdgeProminence = Fitted(5), EdgeOverStripes = Fitted(3.5);
    // A whole step stands this many deviations above what the means of lines differ by elsewhere.
    public static readonly double StepProminence = Fitted(6);
    // It keeps this share of its height between narrower sides, as shading does not, and this share between
    // wider ones, as a broad stripe does not. It has that in most pieces on their own, too.
    public static readonly double Sharp = Fitted(0.8), Lasting = Fitted(0.5), MostPieces = Fitted(0.7);
    // Optics blur a scene's edge, so the rises beside its steepest have this share of that. A sharper step is the
    // instrument's, unless it is this many times the usual rise, as a frame is.
    public static readonly double Blur = Fitted(0.15), Frame = Fitted(30);
    // A cell's value is taken from this far around it, in radians from the ridge.
    public static readonly double AngularReach = Fitted(0.7);
    // The free cells and the fitted background err in different ways, so the density lies between them: this far
    // towards the background, in proportion, which is believed up to this factor.
    public static readonly double BackgroundShare = Fitted(0.5), BackgroundReach = Fitted(8);
    // Shading lies below this frequency, and stripes seldom have this many times their expected power. Each neper by
    // which they exceed the scene around them makes chance the likelier cause, and raises the bar.
    public static readonly double ShadingFrequency = Fitted(0.25), Chance = Fitted(4.3), ChancePerNeper = Fitted(0.7);
    // The surplus is measured, not modelled, so it does not need the margin that the rest of the spectrum gets.
    public static readonly double SurplusShare = Fitted(0.65);
    // One frequency can have it by chance after all, so it raises the density at most this many times.
    public static readonly double MostSurplus = Fitted(20);
    // The further the stripes exceed the scene, the more of it they can hide: from this ratio on, its density grows by this power of it.
    public static readonly double Hiding = Fitted(6), HiddenPower = Fitted(0.48);
    // Lags double until the correlation is below Faded. Below Independent it is taken for none, and above Constant for 1.
    public static readonly double Faded = Fitted(0.7), Independent = Fitted(0.15), Constant = Fitted(0.97);
    // In a stack, what loses more than this share of its correlation from plane to plane is not the same.
    public static readonly double Moving = Fitted(0.15);
    // Planes that repeat their scene are fewer looks at shared stripes. If they repeat all of it, each further plane of the sample adds this share to α.
    public static readonly double RepeatedScene = Fitted(0.5);
    // The scene's squared slope from plane to plane, over that within a plane.
    public static readonly double SlopeThrough = Fitted(0.75);

    // ---- The weights ----

    // For total variation on a plain scene: h times the typical |∇u|, and the hardness times ε².
    public static readonly double UsualStiffness = Fitted(1.27), UsualHardness = Fitted(2.45);
    // The typical |∇u| lies this far from the median towards the mean, in proportion: the errors are in the objects.
    public static readonly double UnevenShare = Fitted(0.3);
    // A fibre along the stripes pulls with its full force, and hardly resists. P doubles this many times if fibres make
    // all of the mean slope.
    public static readonly double FibreDoublings = Fitted(3);
    // The lines over which the rest of a stripe gives way to a short edge.
    public static readonly double EdgeWidth = Fitted(12);
    // ε in typical steps. It is smaller than for the spectrum, and so nearer to what total variation feels.
    public static readonly double RampSoftness = Fitted(0.3);
    // The variance of the pull grows by this share of the square of the one at right angles, which holds no stripes.
    public static readonly double SharedPull = Fitted(0.5);
    // The ramp counts as this many frequencies. The coarsest cell of the spectrum already holds a little of it.
    public static readonly double RampWeight = Fitted(0.65);
    // A scale stays if the error would be this much larger without it. One that has this share of the first one's
    // variance, or this share of its steps', stays anyway.
    public static readonly double LeastBenefit = Fitted(1.015), ConsiderableValues = Fitted(0.5), ConsiderableSteps = Fitted(0.25);
    // With one factor for all scales, a broad one over shading would weaken the fine ones too. A scale's own best factor is less
    // sure, so it is followed this far from the common one, in proportion, and believed up to this ratio.
    public static readonly double OwnShare = Fitted(0.75), OwnReach = Fitted(100);
    // A ramp's pull comes mostly from within each plane, so its change from plane to plane counts this much less.
    public static readonly double RampThrough = Fitted(0.0625);
    // A scene has less power the finer the scale, so the best filter is a little narrower than the stripes. It is a little
    // shorter too, because one that is too long leaves their ends behind.
    public static readonly double Narrowing = Fitted(0.8), Shortening = Fitted(0.92);
    // The solver's grid cuts a longer oblique kernel off, and the sidelobes of that cut take the scene. In chords of the image.
    public static readonly double LongestOblique = Fitted(0.5);
    // Sparse noise hardly shows in the spectrum of bounded slopes. Under total variation it needs no estimate, though: a lone
    // copy of the kernel goes, however strong, if α is below ‖∇ψ‖₁. This share of that leaves room for the scene.
    public static readonly double Sparse = Fitted(0.3);
    // The relative error of the model of a given pattern's spectrum.
    public static readonly double PatternError = Fitted(0.25);
    // Total variation's stiffness times the root mean square of the slopes, against noise that fills much of the spectrum,
    // and the spectrum of its q over what that stiffness would give.
    public static readonly double PatternStiffness = Fitted(0.55), PatternHardness = Fitted(5);
    // The log-likelihood ratio from which a pattern counts as present.
    public static readonly double PatternEvidence = Fitted(12);
    // What a solve leaves of the noise's own steps, which stiffens total variation no less than the scene's do.
    public static readonly double PatternLeftover = Fitted(0.3);

    // ---- Shadows ----

    // The share of a band's rows that must bear a segment out on both sides, and the share that it must lose when it is turned.
    public static readonly double SegmentShare = Fitted(0.4), SegmentSharpness = Fitted(0.12);
    // A bundle has this many times the lines that chance gives. Off the axes it needs this many times the evidence.
    public static readonly double BundleOverChance = Fitted(3.5), ObliqueDoubt = Fitted(3);
    // Without a ridge in the spectrum, a shadow is tried from this evidence of a bundle on and kept with this asymmetry or this ratio.
    public static readonly double LeastBundle = Fitted(2), LoneAsymmetry = Fitted(0.7), ScarRatio = Fitted(22);
    // Lines that start and stop show in less than this share of the bands that they could cross.
    public static readonly double EndedLines = Fitted(0.6);
    // A shadow is this long, or this many times the Gabor that it replaces, and this share as wide.
    public static readonly double ShadowLength = Fitted(100), ShadowOverGabor = Fitted(2.5), ShadowNarrowing = Fitted(0.9);
    // It replaces a Gabor if its onsets are this much more abrupt in one sense, and its steps have this kurtosis; or else if they have this one.
    public static readonly double ShadowAsymmetry = Fitted(0.25), LeastKurtosis = Fitted(4.3), ShadowKurtosis = Fitted(12);
    // What it removes over what it does in the control: at the best weight, at least, and at least without abrupt starts.
    public static readonly double ShadowRatio = Fitted(9), LeastShadowRatio = Fitted(3.7), SparseRatio = Fitted(15);
    // Without abrupt starts it must remove more than one edge would: the energy of this many columns.
    public static readonly double FewestColumns = Fitted(8);
    // The least α rises with the width from this many pixels on. A thinner lone shadow is tried in finer bins.
    public static readonly double ThinShadow = Fitted(0.7);
    // A wider one is narrowed to this share of its width if it then leaves under this share of the stripes.
    public static readonly double Narrower = Fitted(0.75), NarrowerLeaves = Fitted(0.8);
    // The range of its α, and the most variance that it may remove over what its steps account for, with abrupt starts and without.
    public static readonly double LeastShadowAlpha = Fitted(3.5), MostShadowAlpha = Fitted(17), ShadowBreadth = Fitted(1.8), SparseBreadth = Fitted(1.45);
    // At a seam the stripes change this many times as much as in a usual row.
    public static readonly double SeamOverRows = Fitted(50);

    // Scars count from this many pixels on. It takes this many of them, and this many times those along the other axis.
    public static readonly double ShortestScar = Fitted(16), FewestScars = Fitted(3), ScarsOverAcross = Fitted(3);
    // The steps next to the usual scar's sides are under this share of its own. A blur of half a pixel gives a thin line more.
    public static readonly double ScarShoulders = Fitted(0.1);
    // Among other stripes, this share of the lines can look like scars by chance.
    public static readonly double StripesLikeScars = Fitted(0.01);

    // ---- Fans and rings ----

    // A fan turns by this many degrees at least. Its evidence exceeds this much, plus this many times that of parallel lines.
    public static readonly double LeastFan = Fitted(1.5), FanBundle = Fitted(10), FanOverParallel = Fitted(1.3);
    // Rings have this many times the energy about their centre that they have about points near it.
    public static readonly double RingSharpness = Fitted(3.8);
    // Fewer thin lines than this round one centre may be a cell or a tube.
    public static readonly double FewestRings = Fitted(12);
    // Without dense rings it takes this many times the thin arcs that chance gives, which are taken to fade over this many degrees, and get this α.
    public static readonly double ArcsOverChance = Fitted(5), ArcLength = Fitted(20), ArcAlpha = Fitted(5);

    // A binned Gaussian filter that is this many times as wide as a shadow stays beside it.
    public static readonly double WiderThanShadow = Fitted(2);

    // From this kurtosis on, a few arcs outweigh any faint rings beside them.
    public static readonly double ArcKurtosis = Fitted(90);

    // ---- Whole lines and interference ----

    // Stripes are whole lines from this share of the image's extent on.
    public static readonly double WholeShare = Fitted(0.45);
    // Lines have gains if those correlate so between the lines' two halves, and have this share of the offsets' power.
    public static readonly double LineGainAgreement = Fitted(0.5), LineGainShare = Fitted(0.06);
    // A profile counts if its coarse part is this many times as strong as the changes along the lines.
    public static readonly double ProfileOverUnevenness = Fitted(0.7);
    // Lines drift if the logarithm of each octave's power is within this, plus this many of its deviations, of a random walk's.
    // Its steps are at least this share of the lines' own errors.
    public static readonly double WalkError = Fitted(0.25), WalkDeviations = Fitted(3), LeastDrift = Fitted(0.25);
    // What runs along the lines is the specimen if it is this many times as strong as their fine errors, and no walk explains it.
    public static readonly double SpecimenOverStripes = Fitted(2);
    // Unless it is wider stripes: an octave has this many times the fine errors' power, and the next less than this many times that.
    // Their power is less than this many times its median.
    public static readonly double WiderOverFine = Fitted(5), LevelsOff = Fitted(1.3), EvenStripes = Fitted(2);
    // Dead lines are at most this many, or else have a flat top over this share of their width.
    public static readonly double ThinRun = Fitted(3), FlatTop = Fitted(0.55);
    // The height of pick-up's peak over its surroundings, that of a steady wave, that of its harmonics, and the first over the highest across the lines.
    public static readonly double PickupHeight = Fitted(6), SteadyHeight = Fitted(15), HarmonicHeight = Fitted(1.7), PickupOverAcross = Fitted(4);
    // In logarithms, the peak is this many times as high as the spectrum's troughs are deep.
    public static readonly double PeakOverTroughs = Fitted(2.5);
    // In four lines of five it has this share of its median size. A wave is steady with this share of its power in a sixteenth of the frequencies.
    public static readonly double PickupEvenness = Fitted(0.45), SteadyWave = Fitted(0.85);
    // Bars explain this share of the steps from line to line.
    public static readonly double BarsExplain = Fitted(0.3);

    private static double Fitted(double value, [CallerMemberName] string name = "") =>
        Array.Find(Trial, entry => entry.StartsWith($"{name}=", StringComparison.Ordinal)) is not { } given ? value
        : double.TryParse(given.AsSpan(name.Length + 1), CultureInfo.InvariantCulture, out double tried) ? tried
        : throw new ArgumentException($"VSNR_CALIBRATION has {given}; it must give a number, or be unset");
}

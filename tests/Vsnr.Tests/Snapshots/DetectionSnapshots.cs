using System.Globalization;
using System.Text.RegularExpressions;
using Vsnr.Settings;
using Vsnr.Tests.Instruments;
using Vsnr.Tests.Support;
using static System.FormattableString;
using static Vsnr.Tests.Estimation.Pictures;
using static Vsnr.Tests.Snapshots.Noises;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Snapshots;

/// <summary>
/// What detection finds with no options, so that a change to it shows as a diff. A line records what happens, not what should:
/// the scene and the size of its noise, the drop in error, what was found, and what was found in the same scene without the noise.
/// Set VSNR_ACCEPT_SNAPSHOTS=1 to write the files anew.
/// </summary>
public partial class DetectionSnapshots
{
    // Processors without fused multiply-add round differently, which may tip a figure over to the next one.
    private const double DecibelsAllowed = 0.25;

    private static readonly (string Scene, double Noise)[] Trials =
        [("discs", 0.015), ("discs", 0.06), ("texture", 0.015), ("texture", 0.06), ("cells", 0.015), ("cells", 0.06), ("boxes", 0.03)];

    private static readonly Options Automatic = new() { Threads = 1 };

    public static TheoryData<string> Names => [.. Noises.Kinds.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public Task StayTheSame(string noise)
    {
        SettingsTask verify = Verifier.Verify(string.Join('\n', Trials.Select((_, trial) => Line(noise, trial))))
            .UseFileName(noise)
            .UseStringComparer((received, verified, _) => Task.FromResult(new CompareResult(Agree(received, verified))));
        return Environment.GetEnvironmentVariable("VSNR_ACCEPT_SNAPSHOTS") == "1" ? verify.AutoVerify() : verify;
    }

    private static string Line(string noise, int trial)
    {
        (string scene, double size) = Trials[trial];
        int seed = 12 * noise.Sum(letter => letter) + trial;
        double[] clean = Add(Scenes[scene](seed + 100), White(Size, 0.01, seed + 200)), noisy = Noises.Kinds[noise](clean, size, seed);
        Solved solved = Solve(noisy, Size, Automatic);
        double decibels = Math.Round(Cases.Improvement(clean, noisy, solved), 1) + 0;
        return Invariant($"{scene,-7} {size,-5} {decibels,5:F1} dB  {Describe(solved.Report)}  | clean: {Describe(Detect(clean, Size, Automatic))}");
    }

    private static string Describe(Report report) =>
        (string.Join(" + ", report.Options.Filters!.Select((_, i) => Describe(report.Options, i)))
            + string.Concat(report.Findings.Select(finding => $" [{Words.SnakeCase(finding.Code)}]"))).Trim();

    /// <summary>A filter's kind, its angles and places to whole numbers, and its sizes to a factor of 2.</summary>
    private static string Describe(Options options, int filter)
    {
        string Shown(string name) => (name, OptionTable.GetNumber(options, filter, name)) switch
        {
            ("fan" or "period" or "width", 0) => "",
            ("length" or "width", var size) => Invariant($" {name}~{Math.Pow(2, Math.Round(Math.Log2(size)))}").Replace("Infinity", "inf", StringComparison.Ordinal),
            (_, var value) => Invariant($" {name}={Math.Round(value) + 0}"),
        };
        string[] geometry = ["angle", "fan", "center_x", "center_y", "period", "length", "width"];
        return OptionTable.GetText(options, filter, "kind") + string.Concat(geometry.Intersect(OptionTable.Names(options, filter)).Select(Shown));
    }

    private static bool Agree(string received, string verified)
    {
        static IEnumerable<double> Figures(string text) => Decibels().Matches(text).Select(match => double.Parse(match.Value, CultureInfo.InvariantCulture));
        return Decibels().Replace(received, "") == Decibels().Replace(verified, "")
            && Figures(received).Zip(Figures(verified)).All(pair => Math.Abs(pair.First - pair.Second) < DecibelsAllowed);
    }

    [GeneratedRegex(@" +-?[0-9]+\.[0-9](?= dB)")]
    private static partial Regex Decibels();
}

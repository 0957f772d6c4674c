using Vsnr.Tests.Support;
using static Vsnr.Tests.Settings.Examples;

namespace Vsnr.Tests.Settings;

public class LegacyTests
{
    private static readonly Options Macro = new() { Boundary = Boundary.Periodic, Multiplicative = false, Offset = 0 };
    private static readonly Options Gpu = Macro with { Offset = 1 };
    private static readonly Options GpuLog = Gpu with { Multiplicative = true, KeepMean = false };
    private static readonly double Root2 = Math.Sqrt(2);

    [Fact]
    public void ReadsGpu2D() => AssertSame(
        GpuLog with { MaxIterations = 25, Filters = [new Dirac { Level = 0.125 }, new Gabor { Length = 0.5, Width = 70, Angle = -12.5, Level = 1.125 }] },
        SettingsFile.Parse(Gpu2D));

    [Fact]
    public void ReadsGpu3D() => AssertSame(
        Gpu with
        {
            Volume = true,
            MaxIterations = 15,
            SlabDepth = 24,
            SlabOverlap = 6,
            Filters = [new Gabor { Length = 2, Width = 9, Depth = 1.5, TiltX = 10, TiltY = 20, Angle = -30, Level = 4.5 }],
        },
        SettingsFile.Parse(Gpu3D));

    [Fact]
    public void ReadsMacro2D() => AssertSame(
        Macro with { MaxIterations = 60, Filters = [new Gabor { Length = 400, Width = 0.2, Angle = 15, Phase = 45, Frequency = 2.5, Level = 7 }] },
        SettingsFile.Parse(Macro2D));

    [Fact]
    public void ReadsMacro3D() => AssertSame(
        Macro with
        {
            Volume = true,
            Model = Model.H1,
            MaxIterations = 35,
            Filters = [new Gabor { Length = 2 / Root2, Width = 9 / Root2, Depth = 1.5 / Root2, TiltX = 10, TiltY = 20, Angle = -30, Fraction = 0.25 }],
        },
        SettingsFile.Parse(Macro3D));

    [DataFact]
    public void ReadsTheSampleFiles()
    {
        static Options Read(string name) => SettingsFile.Parse(File.ReadAllBytes(TestData.Path($"../legacy/{name}.txt")));
        AssertSame(GpuLog with { MaxIterations = 30, Filters = [new Gabor { Length = 0.1, Width = 80, Angle = -3, Level = 2 }, new Dirac { Level = 0.01 }] }, Read("gpu_2d"));
        AssertSame(Gpu with { Volume = true, MaxIterations = 40, Filters = [new Gabor { Length = 1, Width = 12, Angle = -5, Level = 3 }] }, Read("gpu_3d"));
        AssertSame(Macro with { MaxIterations = 50, Filters = [new Gabor { Length = 1000, Width = 0.1, Angle = 0, Level = 2 }] }, Read("macro_2d"));
        var tenth = new Gabor { Length = 1 / Root2, Width = 10 / Root2, Depth = 1 / Root2, Angle = 0, Fraction = 0.1 };
        AssertSame(Macro with { Volume = true, Model = Model.H1, MaxIterations = 50, Filters = [tenth] }, Read("macro_3d"));
    }

    [Theory]
    [InlineData(Gpu2D)]
    [InlineData(Gpu3D)]
    public void TheKeysTellThePluginWithoutAHeader(string file) => AssertSame(SettingsFile.Parse(file), SettingsFile.Parse(file["#VSNR-2D".Length..]));

    [Fact]
    public void GeneralKeysMayFollowTheFilters() =>
        AssertSame(SettingsFile.Parse(Macro3D), SettingsFile.Parse(Macro3D.Replace("Denoising_Algorithm: H1", "") + "\nDenoising_Algorithm: H1"));

    [Theory]
    [InlineData("#VSNR-2D", false, 1)]
    [InlineData("#VSNR-3D", true, 1)]
    [InlineData("Log: false", false, 1)]
    [InlineData("sBlock: auto", true, 1)]
    [InlineData("Denoising_Algorithm: TV", false, 0)]
    [InlineData("#VSNR-3D\nDenoising_Algorithm: TV", true, 0)]
    [InlineData("Iteration_Number: auto", false, 0)]
    public void ADiracOnlyFileSetsWhatItsKeysImply(string head, bool volume, double offset) => AssertSame(
        Macro with { Volume = volume, Offset = offset, Filters = [new Dirac { Level = 0.3 }] },
        SettingsFile.Parse($"{head}\n***\nFilter_Type: Dirac\nNoise_Level: 0.3\n***"));

    [Fact]
    public void H1MayAskForNoIterations() => Assert.Equal(Model.H1, SettingsFile.Parse(Macro3D.Replace("35.0", "0.0")).Model);

    [Fact]
    public void PhaseAndLambdaMayBeLeftOut() => Assert.Equal(
        new Gabor { Length = 400, Width = 0.2, Angle = 15, Level = 7 },
        SettingsFile.Parse(Macro2D.Replace("Phase(psi): 45.0", "").Replace("Lambda: 2.5", "")).Filters![0]);

    [Theory]
    [InlineData(Gpu2D, "sigmay:", "sigmy:", "line 12: \"sigmy\" is not a key of the older VSNR plugins; did you mean sigmaY?")]
    [InlineData(Gpu2D, "Iteration_Number", "Iterations_Number", "line 2: \"Iterations_Number\" is not a key of the older VSNR plugins; did you mean Iteration_Number?")]
    [InlineData(Gpu2D, "70.0", "wide", "line 12: sigmaY is \"wide\"; it must be a number")]
    [InlineData(Gpu2D, "70.0", "-70", "line 12: sigmaY, read as width: width is -70; it must be above 0")]
    [InlineData(Gpu2D, "0.125", "NaN", "line 7: Noise_Level is \"NaN\"")]
    [InlineData(Gpu2D, "Log: true", "Log: maybe", "line 4: Log, read as multiplicative:")]
    [InlineData(Gpu2D, "512", "many", "line 3: Num_Block is \"many\"")]
    [InlineData(Gpu2D, "Dirac", "Delta", "line 6: the filter's type is \"Delta\"; it must be gabor or dirac")]
    [InlineData(Gpu2D, "sigmax", "Sigma_X", "line 11: Sigma_X and Num_Block (line 3) belong to different plugins")]
    [InlineData(Gpu2D, "#VSNR-2D", "#VSNR-3D", "line 13: Angle and ")]
    [InlineData(Gpu2D, "Angle: -12.5", "", "line 9: this filter has no Angle")]
    [InlineData(Gpu2D, "Noise_Level: 0.125", "", "line 6: this filter has no Noise_Level")]
    [InlineData(Gpu2D, "Filter_Type: Gabor", "", "line 10: Noise_Level was already given on line 7")]
    [InlineData(Gpu2D, "Filter_Type: Dirac", "", "line 7: Noise_Level belongs to a filter")]
    [InlineData(Gpu2D, "Gabor", "Dirac", "line 11: sigmaX is given for a Dirac filter")]
    [InlineData(Macro2D, "60.0", "0", "line 2: Iteration_Number, read as max_iterations: max_iterations is 0")]
    [InlineData(Macro2D, "Lambda: 2.5", "Lambda: 2.5\nFilter_Type: Gabor\nNoise_Level: 1\nSigma_X: 1\nSigma_Y: 1\nAngle: 0", "line 11: this filter has no Phase(psi)")]
    [InlineData(Macro3D, "0.25", "2", "line 5: Noise_Level, read as fraction: fraction is 2")]
    [InlineData("Log: true\n*", "*", "*", "line 1: the file ends without a filter")]
    [InlineData("Filter_Type: Gabor\nNoise_Level: 1\nSigma_X: 2\nSigma_Y: 3", "2", "2", "line 1: this Gabor filter is incomplete")]
    public void RefusesWithTheLineAndTheCause(string file, string good, string bad, string message) => Assert.StartsWith(message, Refusal(file.Replace(good, bad)));
}

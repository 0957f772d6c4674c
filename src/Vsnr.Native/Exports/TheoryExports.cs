using System.Runtime.InteropServices;
using Vsnr.Settings;

namespace Vsnr.Native;

/// <summary>The part of vsnr.h on analysis and simulation.</summary>
internal static unsafe class TheoryExports
{
    [UnmanagedCallersOnly(EntryPoint = "vsnr_analyze")]
    public static Status Analyze(nint denoiser, NativeImage* input, int filter, double gamma, int points, nint* report)
    {
        try
        {
            Pointers.Cleared(report, "report");
            using DenoiserHandle.Call call = DenoiserHandle.Enter(denoiser);
            var analysis = Analysis.Of(
                new CallImages().Input(input), call.Denoiser.Options, filter, gamma, points, call.Denoiser.Progress, call.Cancellation);
            return call.Finish(new ReportHandle(analysis), report);
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_small_alpha")]
    public static Status SolveSmallAlpha(
        nint denoiser, NativeImage* input, NativeImage* result, NativeImage* noise, NativeImage* components, int componentCount)
    {
        try
        {
            using DenoiserHandle.Call call = DenoiserHandle.Enter(denoiser);
            var images = new CallImages();
            Image source = images.Input(input);
            Outputs outputs = images.Outputs(result, noise, components, componentCount);
            SmallAlpha.Solve(source, call.Denoiser.Options, outputs, call.Denoiser.Progress, call.Cancellation);
            return call.Finish();
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_simulate")]
    public static Status Simulate(
        nint denoiser, NativeImage* input, byte* distribution, double sigma, double gamma, ulong seed,
        NativeImage* result, NativeImage* noise)
    {
        try
        {
            using DenoiserHandle.Call call = DenoiserHandle.Enter(denoiser);
            var simulator = new NoiseSimulator
            {
                Distribution = ValueText.Choice("distribution", Pointers.Text(distribution, "distribution"), "gaussian", "bernoulli") == 0
                    ? NoiseDistribution.Gaussian
                    : NoiseDistribution.Bernoulli,
                Sigma = sigma,
                Gamma = gamma,
                Seed = seed,
            };
            var images = new CallImages();
            Image source = images.Input(input);
            Outputs outputs = images.Outputs(Pointers.NotNull(result, "result"), noise, null, 0);
            simulator.Apply(source, call.Denoiser.Options, outputs, call.Denoiser.Progress, call.Cancellation);
            return call.Finish();
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }
}

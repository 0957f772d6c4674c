using System.Runtime.InteropServices;

namespace Vsnr.Native;

/// <summary>The part of vsnr.h on analysis and simulation, which Vsnr.Core does not have yet.</summary>
internal static class TheoryExports
{
    [UnmanagedCallersOnly(EntryPoint = "vsnr_analyze")]
    public static Status Analyze() => Failure.Record(new NotImplementedException("analysis is not written yet"));

    [UnmanagedCallersOnly(EntryPoint = "vsnr_small_alpha")]
    public static Status SolveSmallAlpha() => Failure.Record(new NotImplementedException("the closed form is not written yet"));

    [UnmanagedCallersOnly(EntryPoint = "vsnr_simulate")]
    public static Status Simulate() => Failure.Record(new NotImplementedException("simulation is not written yet"));
}

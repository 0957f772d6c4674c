using System.Runtime.InteropServices;

namespace Vsnr.Native;

/// <summary>The part of vsnr.h on stacks that are not in memory.</summary>
internal static unsafe class StackExports
{
    [UnmanagedCallersOnly(EntryPoint = "vsnr_sample_planes")]
    public static Status SamplePlanes(nint denoiser, long depth, nint* report)
    {
        try
        {
            Pointers.Cleared(report, "report");
            using DenoiserHandle.Call call = DenoiserHandle.Enter(denoiser);
            return call.Finish(new ReportHandle(call.Denoiser.SamplePlanes(Shape.Checked(1, 1, depth).Depth)), report);
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_measure")]
    public static Status Measure(nint denoiser, NativeImage* input, NativeImage* mask, double* sums)
    {
        try
        {
            using DenoiserHandle.Call call = DenoiserHandle.Enter(denoiser);
            Pointers.NotNull(sums, "sums");
            var images = new CallImages();
            double[] measured = call.Denoiser.Measure(images.Input(input), images.Mask(mask), call.Cancellation);
            measured.CopyTo(new Span<double>(sums, measured.Length));
            return call.Finish();
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_plan_slabs")]
    public static Status PlanSlabs(nint denoiser, long width, long height, long depth, double* sums, nint* report)
    {
        try
        {
            Pointers.Cleared(report, "report");
            using DenoiserHandle.Call call = DenoiserHandle.Enter(denoiser);
            var shape = Shape.Checked(width, height, depth);
            SlabPlan plan = call.Denoiser.PlanSlabs(shape, new ReadOnlySpan<double>(Pointers.NotNull(sums, "sums"), 2 * shape.Depth));
            return call.Finish(new ReportHandle(plan), report);
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }
}

using System.Runtime.InteropServices;

namespace Vsnr.Native;

/// <summary>The part of vsnr.h on stacks that are not in memory.</summary>
internal static unsafe class StackExports
{
    [UnmanagedCallersOnly(EntryPoint = "vsnr_survey")]
    public static Status Survey(nint denoiser, NativeImage* input, NativeImage* mask, nint* report)
    {
        try
        {
            Pointers.Cleared(report, "report");
            using DenoiserHandle.Call call = DenoiserHandle.Enter(denoiser);
            var images = new CallImages();
            return call.Finish(new ReportHandle("survey", call.Denoiser.Survey(images.Input(input), images.Mask(mask), call.Cancellation)), report);
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_sample_stack")]
    public static Status SampleStack(nint denoiser, double* survey, long count, nint* report)
    {
        try
        {
            Pointers.Cleared(report, "report");
            using DenoiserHandle.Call call = DenoiserHandle.Enter(denoiser);
            return call.Finish(new ReportHandle(call.Denoiser.SampleStack(SurveyOf(survey, count))), report);
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_detect_stack")]
    public static Status DetectStack(nint denoiser, double* survey, long count, NativeImage* sample, NativeImage* mask, nint* report)
    {
        try
        {
            Pointers.Cleared(report, "report");
            using DenoiserHandle.Call call = DenoiserHandle.Enter(denoiser);
            var images = new CallImages();
            Report found = call.Denoiser.DetectStack(SurveyOf(survey, count), images.Input(sample), images.Mask(mask), call.Cancellation);
            return call.Finish(new ReportHandle(found), report);
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_suggest_stack")]
    public static Status SuggestStack(nint denoiser, double* survey, long count, NativeImage* sample, NativeImage* mask, nint* report)
    {
        try
        {
            Pointers.Cleared(report, "report");
            using DenoiserHandle.Call call = DenoiserHandle.Enter(denoiser);
            var images = new CallImages();
            IReadOnlyList<Suggestion> found = call.Denoiser.SuggestStack(SurveyOf(survey, count), images.Input(sample), images.Mask(mask), call.Cancellation);
            return call.Finish(new ReportHandle(found), report);
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_denoiser_set_place")]
    public static Status SetPlace(nint denoiser, long depth, long start, long keepStart, long keepStop)
    {
        try
        {
            using DenoiserHandle.Call call = DenoiserHandle.Enter(denoiser);
            call.Denoiser.Place = depth == 0 ? null
                : new Place(Shape.Checked(1, 1, depth).Depth, int.CreateSaturating(start), int.CreateSaturating(keepStart), int.CreateSaturating(keepStop));
            return call.Finish();
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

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

    private static ReadOnlySpan<double> SurveyOf(double* survey, long count)
    {
        Require.That(count is > 0 and <= int.MaxValue, "the survey's length", count, "the count of the numbers that vsnr_survey gave");
        return new(Pointers.NotNull(survey, "survey"), (int)count);
    }
}

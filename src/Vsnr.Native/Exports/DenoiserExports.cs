using System.Runtime.InteropServices;

namespace Vsnr.Native;

/// <summary>The part of vsnr.h on denoising.</summary>
internal static unsafe class DenoiserExports
{
    [UnmanagedCallersOnly(EntryPoint = "vsnr_denoiser_create")]
    public static Status Create(nint options, nint* denoiser)
    {
        try
        {
            ref nint made = ref Pointers.Cleared(denoiser, "denoiser");
            made = HandleTable.Add(new DenoiserHandle(options == 0 ? null : HandleTable.Get<OptionsHandle>(options).Options));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_denoiser_free")]
    public static Status Free(nint denoiser)
    {
        try
        {
            if (denoiser != 0)
            {
                HandleTable.Get<DenoiserHandle>(denoiser).Dispose();
                HandleTable.Remove<DenoiserHandle>(denoiser);
                Garbage.ReturnIfLarge();
            }

            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_denoiser_set_progress")]
    public static Status SetProgress(nint denoiser, delegate* unmanaged<double, void*, int> progress, void* context)
    {
        try
        {
            HandleTable.Get<DenoiserHandle>(denoiser).SetProgress(progress, context);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_denoiser_set_figures")]
    public static Status SetFigures(nint denoiser, int wanted)
    {
        try
        {
            using DenoiserHandle.Call call = DenoiserHandle.Enter(denoiser);
            call.Denoiser.Figures = wanted != 0;
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_denoiser_cancel")]
    public static Status Cancel(nint denoiser)
    {
        try
        {
            HandleTable.Get<DenoiserHandle>(denoiser).Cancel();
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_denoise")]
    public static Status Denoise(nint denoiser, NativeImage* input, NativeImage* mask, NativeImage* result, nint* report)
    {
        try
        {
            Pointers.SetIfWanted(report, 0);
            using DenoiserHandle.Call call = DenoiserHandle.Enter(denoiser);
            var images = new CallImages();
            Image source = images.Input(input);
            Image? counted = images.Mask(mask);
            Report found = call.Denoiser.Denoise(source, images.Output(result, "result"), counted, call.Cancellation);
            return call.Finish(new ReportHandle(found), report);
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_decompose")]
    public static Status Decompose(
        nint denoiser, NativeImage* input, NativeImage* mask, NativeImage* result, NativeImage* noise,
        NativeImage* components, int componentCount, nint* report)
    {
        try
        {
            Pointers.SetIfWanted(report, 0);
            using DenoiserHandle.Call call = DenoiserHandle.Enter(denoiser);
            var images = new CallImages();
            Image source = images.Input(input);
            Image? counted = images.Mask(mask);
            Outputs outputs = images.Outputs(result, noise, components, componentCount);
            return call.Finish(new ReportHandle(call.Denoiser.Decompose(source, outputs, counted, call.Cancellation)), report);
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_detect")]
    public static Status Detect(nint denoiser, NativeImage* input, NativeImage* mask, nint* report)
    {
        try
        {
            Pointers.Cleared(report, "report");
            using DenoiserHandle.Call call = DenoiserHandle.Enter(denoiser);
            var images = new CallImages();
            Report found = call.Denoiser.Detect(images.Input(input), images.Mask(mask), call.Cancellation);
            return call.Finish(new ReportHandle(found), report);
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "vsnr_suggest")]
    public static Status Suggest(nint denoiser, NativeImage* input, NativeImage* mask, nint* report)
    {
        try
        {
            Pointers.Cleared(report, "report");
            using DenoiserHandle.Call call = DenoiserHandle.Enter(denoiser);
            var images = new CallImages();
            return call.Finish(new ReportHandle(call.Denoiser.Suggest(images.Input(input), images.Mask(mask), call.Cancellation)), report);
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }
}

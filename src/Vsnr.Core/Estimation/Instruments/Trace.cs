namespace Vsnr.Estimation;
internal static class Trace
{
    public static void Say(string text) { if (Environment.GetEnvironmentVariable("VSNR_TRACE") is { } path) { lock (typeof(Trace)) { File.AppendAllText($"{path}{Environment.ProcessId}", "[" + text + "]"); } } }
}

namespace Vsnr.Estimation;
internal static class Tune
{
    public static readonly System.Collections.Concurrent.ConcurrentDictionary<string, double> Values = new();
    public static Action<string>? Log { get; set; }
    public static double Get(string name, double value) => Values.TryGetValue(name, out double v) ? v : value;
}

namespace Vsnr;

internal static class Tune
{
    public static readonly Dictionary<string, double> Values = [];

    public static double Get(string name, double fallback) => Values.GetValueOrDefault(name, fallback);
}

using System.Runtime.CompilerServices;

namespace Vsnr;

/// <summary>Argument checks whose messages name the value, the problem and the remedy.</summary>
internal static class Require
{
    /// <summary>Throws "<paramref name="name"/> is <paramref name="value"/>; it must be <paramref name="rule"/>".</summary>
    public static void That(bool holds, string name, double value, string rule)
    {
        if (!holds)
        {
            throw new ArgumentException(FormattableString.Invariant($"{name} is {value}; it must be {rule}"));
        }
    }

    public static void Positive(string name, double value, string meaning) =>
        That(double.IsFinite(value) && value > 0, name, value, $"a finite number above 0 ({meaning})");

    public static void Finite(string name, double value, string meaning) =>
        That(double.IsFinite(value), name, value, $"a finite number ({meaning})");

    public static void Gamma(double gamma) =>
        That(gamma is > 0 and <= 1, "gamma", gamma, "above 0 and at most 1 (the share of the pixels where the white noise is not 0)");

    public static void Named<T>(string name, T value)
        where T : unmanaged, Enum =>
        That(Enum.IsDefined(value), name, Unsafe.BitCast<T, int>(value), $"one of {string.Join(", ", Enum.GetNames<T>())}");
}

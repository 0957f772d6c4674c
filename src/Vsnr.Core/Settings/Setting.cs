using System.Globalization;

namespace Vsnr.Settings;

/// <summary>One named value of a <typeparamref name="T"/>, as text and, where that makes sense, as a number.</summary>
internal sealed record Setting<T>(string Name, Func<T, string> GetText)
{
    /// <summary>Null if the value is read only.</summary>
    public Func<T, string, T>? SetText { get; init; }

    /// <summary>Null if the value is a word. It gives NaN for a value that is not set.</summary>
    public Func<T, double>? GetNumber { get; init; }

    /// <summary>Null if the value is a word, or read only.</summary>
    public Func<T, double, T>? SetNumber { get; init; }
}

/// <summary>The kinds of setting.</summary>
internal static class Setting
{
    public static Setting<T> Number<T>(string name, Func<T, double> get, Func<T, double, T> set) =>
        new(name, owner => ValueText.Format(get(owner)))
        {
            SetText = (owner, text) => set(owner, ValueText.Number(name, text)),
            GetNumber = get,
            SetNumber = set,
        };

    /// <summary>A number that "auto" unsets.</summary>
    public static Setting<T> Optional<T>(string name, Func<T, double?> get, Func<T, double?, T> set) =>
        new(name, owner => get(owner) is { } value ? ValueText.Format(value) : ValueText.Auto)
        {
            SetText = (owner, text) => set(owner, ValueText.IsAuto(text) ? null : ValueText.Number(name, text)),
            GetNumber = owner => get(owner) ?? double.NaN,
            SetNumber = (owner, value) => set(owner, value),
        };

    /// <summary>A whole number, for which "auto" stands for <paramref name="auto"/>.</summary>
    public static Setting<T> Count<T>(string name, int? auto, Func<T, int?> get, Func<T, int?, T> set) =>
        Optional<T>(name, owner => get(owner), (owner, value) => set(owner, value is { } count ? ValueText.Whole(name, count) : auto));

    /// <summary>A number of bytes, for which "auto" stands for 0.</summary>
    public static Setting<T> Size<T>(string name, Func<T, long> get, Func<T, long, T> set) =>
        new(name, owner => get(owner).ToString(CultureInfo.InvariantCulture))
        {
            SetText = (owner, text) => set(owner, ValueText.IsAuto(text) ? 0 : ValueText.Bytes(name, text)),
            GetNumber = owner => get(owner),
            SetNumber = (owner, value) => set(owner, ValueText.Bytes(name, value)),
        };

    public static Setting<T> Switch<T>(string name, Func<T, bool> get, Func<T, bool, T> set) =>
        new(name, owner => get(owner) ? "true" : "false")
        {
            SetText = (owner, text) => set(owner, ValueText.Switch(name, text)),
            GetNumber = owner => get(owner) ? 1 : 0,
            SetNumber = (owner, value) =>
            {
                Require.That(value is 0 or 1, name, value, "0 (false) or 1 (true)");
                return set(owner, value == 1);
            },
        };

    /// <summary>
    /// A value that detection chooses until it is set. Its text is then "auto", but as a number it reads as what applies
    /// without detection, which is what programs that know no "auto" expect.
    /// </summary>
    public static Setting<T> OrAuto<T>(this Setting<T> setting, Func<T, bool> isAuto, Func<T, T> unset) => setting with
    {
        GetText = owner => isAuto(owner) ? ValueText.Auto : setting.GetText(owner),
        SetText = (owner, text) => ValueText.IsAuto(text) ? unset(owner) : setting.SetText!(owner, text),
    };

    /// <summary>One of an enumeration's names, in lower case.</summary>
    public static Setting<T> Choice<T, TChoice>(string name, Func<T, TChoice> get, Func<T, TChoice, T> set)
        where TChoice : struct, Enum
    {
        string[] words = [.. Enum.GetNames<TChoice>().Select(word => word.ToLowerInvariant())];
        return new(name, owner => get(owner).ToString().ToLowerInvariant())
        {
            SetText = (owner, text) => set(owner, Enum.GetValues<TChoice>()[ValueText.Choice(name, text, words)]),
        };
    }

    public static Setting<T> ReadOnly<T>(string name, Func<T, double> get) =>
        new(name, owner => ValueText.Format(get(owner))) { GetNumber = get };
}

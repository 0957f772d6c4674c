using System.Globalization;

namespace Vsnr.Settings;

/// <summary>How a host shows a setting.</summary>
internal enum SettingType
{
    Number,
    Count,
    Switch,
    Choice,
}

/// <summary>One word that a setting takes, and what forms call it.</summary>
internal sealed record Choice(string Name, string Title, string Help = "");

/// <summary>Which numbers a setting takes, and the words for that after "it must be".</summary>
internal sealed record Rule(Func<double, bool> Allows, string Text);

/// <summary>One named value of a <typeparamref name="T"/>, as text and, where that makes sense, as a number.</summary>
internal sealed record Setting<T>(string Name, Func<T, string> GetText)
{
    /// <summary>Null if the value is read only.</summary>
    public Func<T, string, T>? SetText { get; init; }

    /// <summary>Null if the value is a word. It gives NaN for a value that is not set.</summary>
    public Func<T, double>? GetNumber { get; init; }

    /// <summary>Null if the value is a word, or read only.</summary>
    public Func<T, double, T>? SetNumber { get; init; }

    /// <summary>Its label in a form.</summary>
    public string Title { get; init; } = char.ToUpperInvariant(Name[0]) + Name[1..].Replace('_', ' ');

    /// <summary>A sentence or two for users, in no host's syntax.</summary>
    public string Help { get; init; } = "";

    /// <summary>Such as "pixels" or "degrees"; empty if it has none.</summary>
    public string Unit { get; init; } = "";

    public SettingType Type { get; init; }

    /// <summary>No value is below this. Validation decides whether the bound itself is allowed.</summary>
    public double Least { get; init; } = double.NegativeInfinity;

    /// <summary>No value is above this.</summary>
    public double Most { get; init; } = double.PositiveInfinity;

    /// <summary>What a filter's value is checked against; null if it need only be finite.</summary>
    public Rule? Rule { get; init; }

    public IReadOnlyList<Choice> Choices { get; init; } = [];

    /// <summary>Whether it may be left unset, when it reads "auto".</summary>
    public bool IsOptional { get; init; }

    /// <summary>Whether forms may keep it out of sight at first.</summary>
    public bool IsAdvanced { get; init; }

    /// <summary>Whether a filter's value holds for the whole call.</summary>
    public bool IsShared { get; init; }

    public Setting<T> About(string help, string unit = "") => this with { Help = help, Unit = unit };

    public Setting<T> Titled(string title) => this with { Title = title };

    public Setting<T> Within(double least, double most = double.PositiveInfinity) => this with { Least = least, Most = most };

    public Setting<T> Advanced() => this with { IsAdvanced = true };

    public Setting<T> Shared() => this with { IsShared = true };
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
            IsOptional = true,
        };

    /// <summary>A whole number, for which "auto" stands for <paramref name="auto"/>.</summary>
    public static Setting<T> Count<T>(string name, int? auto, Func<T, int?> get, Func<T, int?, T> set) =>
        Optional<T>(name, owner => get(owner), (owner, value) => set(owner, value is { } count ? ValueText.Whole(name, count) : auto)) with
        {
            Type = SettingType.Count,
            IsOptional = auto is null,
        };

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
            Type = SettingType.Switch,
        };

    /// <summary>
    /// A value that detection chooses until it is set. Its text is then "auto", but as a number it reads as what applies
    /// without detection, which is what programs that know no "auto" expect.
    /// </summary>
    public static Setting<T> OrAuto<T>(this Setting<T> setting, Func<T, bool> isAuto, Func<T, T> unset) => setting with
    {
        GetText = owner => isAuto(owner) ? ValueText.Auto : setting.GetText(owner),
        SetText = (owner, text) => ValueText.IsAuto(text) ? unset(owner) : setting.SetText!(owner, text),
        IsOptional = true,
    };

    /// <summary>One of an enumeration's names, in lower case. The <paramref name="titles"/> are in its order; without them the names serve.</summary>
    public static Setting<T> Choice<T, TChoice>(string name, Func<T, TChoice> get, Func<T, TChoice, T> set, params string[] titles)
        where TChoice : struct, Enum =>
        Choice(name, get, set, [.. Enum.GetNames<TChoice>().Select((word, i) => new Choice(word.ToLowerInvariant(), titles.ElementAtOrDefault(i) ?? word))]);

    /// <summary>One of the <paramref name="choices"/>, which are in the enumeration's order.</summary>
    public static Setting<T> Choice<T, TChoice>(string name, Func<T, TChoice> get, Func<T, TChoice, T> set, Choice[] choices)
        where TChoice : struct, Enum
    {
        string[] words = [.. choices.Select(choice => choice.Name)];
        TChoice[] values = Enum.GetValues<TChoice>();
        return new(name, owner => words[Array.IndexOf(values, get(owner))])
        {
            SetText = (owner, text) => set(owner, values[ValueText.Choice(name, text, words)]),
            Type = SettingType.Choice,
            Choices = choices,
        };
    }

    public static Setting<T> ReadOnly<T>(string name, Func<T, double> get) =>
        new(name, owner => ValueText.Format(get(owner))) { GetNumber = get };
}

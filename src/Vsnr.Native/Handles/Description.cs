using Vsnr.Memory;
using Vsnr.Settings;

namespace Vsnr.Native;

/// <summary>The report of vsnr_describe, from which hosts build their forms, flags and help.</summary>
internal static class Description
{
    public static ReportHandle Report() => new ReportHandle()
        .With("kinds", KindTable.All.Select(Of))
        .With("options", GeneralOptions.All.Select(setting => Of(setting, new Options())))
        .With("instruments", InstrumentTable.All.Select(Of))
        .With("reach", Limits.Reach)
        .With("memory", FreeMemory.Total());

    private static ReportHandle Of(Kind kind) => new ReportHandle(new Options { Filters = [kind.Usual] })
        .With("name", kind.Name)
        .With("type", kind.Type)
        .With("title", kind.Title)
        .With("help", kind.Help)
        .With("needs_pixels", kind.NeedsPixels)
        .With("parameters", kind.Parameters.Select(setting => Of(setting, kind.Usual)));

    private static ReportHandle Of<T>(Setting<T> setting, T usual) => new ReportHandle()
        .With("name", setting.Name)
        .With("title", setting.Title)
        .With("type", Words.SnakeCase(setting.Type))
        .With("unit", setting.Unit)
        .With("help", setting.Help)
        .With("default", setting.GetText(usual))
        .With("least", setting.Least)
        .With("most", setting.Most)
        .With("optional", setting.IsOptional)
        .With("advanced", setting.IsAdvanced)
        .With("shared", setting.IsShared)
        .With("more", setting.Name switch { "level" or "fraction" => 1, "alpha" => -1, _ => 0 })
        .With("choices", setting.Choices.Select(Of));

    private static ReportHandle Of(Choice choice) => new ReportHandle().With("name", choice.Name).With("title", choice.Title).With("help", choice.Help);
}

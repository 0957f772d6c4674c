namespace Vsnr.Tests.Support;

/// <summary>The sample files, which are not part of the repository.</summary>
internal static class TestData
{
    private static readonly string? Folder = Environment.GetEnvironmentVariable("VSNR_TEST_DATA");

    public static string? WhyMissing => string.IsNullOrEmpty(Folder) ? "VSNR_TEST_DATA is not set, so there are no sample files" : null;

    public static string Path(string name) => System.IO.Path.Combine(Folder!, name);
}

/// <summary>A fact that needs the sample files.</summary>
internal sealed class DataFactAttribute : FactAttribute
{
    public DataFactAttribute() => Skip = TestData.WhyMissing;
}

/// <summary>A theory that needs the sample files.</summary>
internal sealed class DataTheoryAttribute : TheoryAttribute
{
    public DataTheoryAttribute() => Skip = TestData.WhyMissing;
}

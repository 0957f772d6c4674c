using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Vsnr.Tests.Compatibility;

public partial class LayerTests
{
    // From the bottom up, as docs/architecture.md has them. The empty name is the root.
    private static readonly string[] Layers =
    [
        "Validation", "Simd", "Execution", "Images", "Memory", "Model", "Fourier", "Filters", "Solvers", "Signal", "Filling", "Comparing", "LineSolvers", "Pipeline", "Estimation",
        "Settings", "Review", "", "Theory", "Simulation", "Kinds",
    ];

    [Fact]
    public void NoFolderNamesATypeOfOneAboveIt()
    {
        string root = CoreFolder();
        ILookup<string, string> sources = Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(path => (Folder: Path.GetRelativePath(root, path).Split(Path.DirectorySeparatorChar) is [var folder, _, ..] ? folder : "", path))
            .Where(file => file.Folder is not ("bin" or "obj"))
            .ToLookup(file => file.Folder, file => CommentOrText().Replace(File.ReadAllText(file.path), ""));
        Assert.Equal(Layers.Order(), sources.Select(folder => folder.Key).Order());

        // Internal types need their namespace, and public ones are seen from everywhere.
        IEnumerable<string> NamesOf(string layer) =>
            sources[layer].SelectMany(source => PublicType().Matches(source)).Select(match => match.Groups[1].Value).Concat(layer == "" ? [] : [$"Vsnr.{layer}"]);
        Assert.Empty(Layers.SelectMany((layer, i) => Layers.Skip(i + 1).SelectMany(NamesOf)
            .Where(name => sources[layer].Any(source => Regex.IsMatch(source, $@"(?<![\w.]){name}\b(?!\()"))).Select(name => $"{layer} names {name}")));
    }

    [Fact]
    public void OnlyItsOwnFilesAskForAKind()
    {
        // Detection makes filters of particular kinds. The older plugins' files know two, and a kernel's pixels are read and written apart.
        string[] excused = ["Kinds", "Estimation", "KernelSums.cs", "LegacyReader.cs", "SettingsFile.cs", "obj"];
        string types = string.Join('|', KindTable.All.Select(kind => kind.Usual.GetType().Name));
        Assert.DoesNotContain(Directory.EnumerateFiles(CoreFolder(), "*.cs", SearchOption.AllDirectories), path =>
            !Path.GetRelativePath(CoreFolder(), path).Split(Path.DirectorySeparatorChar).Intersect(excused).Any()
            && Regex.IsMatch(CommentOrText().Replace(File.ReadAllText(path), ""), $@"\b(is|as|not|or|case|OfType)[ (<]+({types})\b"));
    }

    private static string CoreFolder([CallerFilePath] string here = "") => Path.GetFullPath(Path.Combine(here, "../../../../src/Vsnr.Core"));

    [GeneratedRegex("//.*|\"[^\"\n]*\"")]
    private static partial Regex CommentOrText();

    [GeneratedRegex(@"^public [a-z ]*(?:class|struct|record|enum) ([A-Z]\w+)", RegexOptions.Multiline)]
    private static partial Regex PublicType();
}

namespace Vsnr;

/// <summary>One way to clean an image.</summary>
/// <param name="Text">A plain sentence that says what it removes.</param>
/// <param name="Options">The options that do it, with every filter spelled out and weighted.</param>
public sealed record Suggestion(string Text, Options Options);

namespace Vsnr.Native;

/// <summary>A handle is null, freed, of another kind, busy, or from before a fork.</summary>
internal sealed class InvalidHandleException(string message) : Exception(message);

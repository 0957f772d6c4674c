using PublicApiGenerator;

namespace Vsnr.Tests.Compatibility;

public class PublicInterfaceTests
{
    /// <summary>Users' programs depend on every line of the snapshot: it may gain lines, but not lose or change any.</summary>
    [Fact]
    public Task StaysAsReleased() =>
        Verifier.Verify(typeof(Denoiser).Assembly.GeneratePublicApi(new ApiGeneratorOptions { IncludeAssemblyAttributes = false }));
}

using System.Runtime.CompilerServices;
using Vsnr.Simd;

namespace Vsnr.Fourier;

/// <summary>
/// How a butterfly reads and writes its legs. Forward passes decimate in frequency (twiddles on the way out) and
/// inverse passes in time (twiddles on the way in, parts exchanged), so each butterfly is written once.
/// </summary>
internal unsafe interface IFlow
{
    /// <summary>Reads leg <paramref name="leg"/>, whose twiddle is the pair at twiddles[2 (leg - 1)].</summary>
    static abstract ComplexLanes Read(ComplexLanes* at, float* twiddles, int leg);

    static abstract void Write(ComplexLanes* at, float* twiddles, int leg, ComplexLanes value);
}

internal readonly unsafe struct ForwardFlow : IFlow
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes Read(ComplexLanes* at, float* twiddles, int leg) => new(at->Re, at->Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Write(ComplexLanes* at, float* twiddles, int leg, ComplexLanes value) =>
        *at = leg == 0 ? value : value * ComplexLanes.All(twiddles[2 * leg - 2], twiddles[2 * leg - 1]);
}

internal readonly unsafe struct InverseFlow : IFlow
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes Read(ComplexLanes* at, float* twiddles, int leg) =>
        leg == 0 ? at->Swapped : at->Swapped * ComplexLanes.All(twiddles[2 * leg - 2], twiddles[2 * leg - 1]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Write(ComplexLanes* at, float* twiddles, int leg, ComplexLanes value) => *at = value.Swapped;
}

/// <summary>A flow for the innermost pass, whose twiddles are all 1.</summary>
internal readonly unsafe struct Untwiddled<TFlow> : IFlow
    where TFlow : struct, IFlow
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes Read(ComplexLanes* at, float* twiddles, int leg) => TFlow.Read(at, twiddles, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Write(ComplexLanes* at, float* twiddles, int leg, ComplexLanes value) => TFlow.Write(at, twiddles, 0, value);
}

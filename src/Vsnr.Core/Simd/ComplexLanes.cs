using System.Numerics;
using System.Runtime.CompilerServices;

namespace Vsnr.Simd;

/// <summary>
/// One complex number in each SIMD lane, real and imaginary parts apart. Each lane belongs to another image
/// line, so no arithmetic crosses lanes and one kernel serves every vector width, bit for bit.
/// </summary>
internal readonly struct ComplexLanes(Vector<float> re, Vector<float> im)
{
    public readonly Vector<float> Re = re;
    public readonly Vector<float> Im = im;

    /// <summary>The squared magnitude.</summary>
    public Vector<float> Power
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector.MultiplyAddEstimate(Re, Re, Im * Im);
    }

    public ComplexLanes Conjugate
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Re, -Im);
    }

    /// <summary>The parts exchanged. A forward transform between two exchanges is the inverse transform.</summary>
    public ComplexLanes Swapped
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Im, Re);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator +(ComplexLanes a, ComplexLanes b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator -(ComplexLanes a, ComplexLanes b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, Vector<float> scale) => new(a.Re * scale, a.Im * scale);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, ComplexLanes b) =>
        new(Vector.MultiplyAddEstimate(-a.Im, b.Im, a.Re * b.Re), Vector.MultiplyAddEstimate(a.Im, b.Re, a.Re * b.Im));

    /// <summary>The same number in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes All(float re, float im) => new(new Vector<float>(re), new Vector<float>(im));

    /// <summary>this + scale · b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes PlusScaled(Vector<float> scale, ComplexLanes b) =>
        new(Vector.MultiplyAddEstimate(scale, b.Re, Re), Vector.MultiplyAddEstimate(scale, b.Im, Im));

    /// <summary>this + i · b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes PlusI(ComplexLanes b) => new(Re - b.Im, Im + b.Re);

    /// <summary>this - i · b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes MinusI(ComplexLanes b) => new(Re + b.Im, Im - b.Re);
}

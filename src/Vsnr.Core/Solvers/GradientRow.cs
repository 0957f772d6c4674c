using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Simd;

namespace Vsnr.Solvers;

/// <summary>
/// The pointwise half of an iteration on one row. The field t of <see cref="Solver"/> is kept as e = t - ∇u0, so
/// that a huge gradient, such as a hot pixel's, costs no precision. From the noise b it computes
/// <code>
/// e = e - ρ ∇b                        finishing the last iteration
/// w = t · min(1, 1/(β|t|))            0 on differences that do not count; t/(1 + β) for H1
/// d = w - e,  p = d + w,  e = w + (ρ - 1) d
/// </code>
/// and overwrites b with ∇ᵀp. A difference counts unless u0 is NaN at one of its ends.
/// </summary>
internal unsafe ref struct GradientRow
{
    /// <summary>The floats in <see cref="Tallies"/>: a fold of b with random signs, and plain folds of |∇b|⁴ and of b.</summary>
    public const int TallyLength = 3 * Lanes.Widest;

    public int Width;
    public float WeightX, WeightY, WeightZ;
    public bool Quadratic;

    /// <summary>u0 on this row, the next row and the next plane. One value past the end continues the row.</summary>
    public float* U, UBelow, UBehind;

    /// <summary>The noise, on the same three rows.</summary>
    public float* B, BBelow, BBehind;

    public float* EX, EY, EZ;

    /// <summary>The y and z parts of p on the row before and the plane before; replaced by this row's.</summary>
    public float* CarryY, CarryZ;

    /// <summary>±1 for each pixel, and 0 past the end.</summary>
    public float* Signs;

    public float* Tallies;

    /// <summary>
    /// The carry along the last axis is always the last term to be added. Where it comes from another thread it is
    /// added later, and must give the same bits.
    /// </summary>
    public readonly void Update(in Step step, bool threeD)
    {
        float* lastCarry = threeD ? CarryZ : CarryY;
        float held = *lastCarry;
        *lastCarry = 0;
        B[Width] = B[0];
        new Span<float>(Tallies, TallyLength).Clear();
        float wrapped = threeD ? Update<Yes>(step) : Update<No>(step);
        B[0] = B[0] + wrapped + held;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> ZeroIfNaN(Vector<float> value, Vector<float> test) => value & Vector.Equals<float>(test, test);

    /// <summary>Returns the x part of p at the last pixel, which wraps around to the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private readonly float Update<TThreeD>(in Step step)
        where TThreeD : struct
    {
        bool threeD = typeof(TThreeD) == typeof(Yes);
        Vector<float> hx = new(WeightX), hy = new(WeightY), hz = new(WeightZ), back = new(-step.OldRho);
        Vector<float> radius = new(1 / step.OldBeta), rescale = new(step.OldBeta / step.Beta), relax = new(step.Rho - 1);
        Vector<float> slope = new(Quadratic ? 0 : 1), floor = new(Quadratic ? 1 + 1 / step.OldBeta : 0);

        // The first sweep takes d = 0, that is no noise, except under H1, where d = w gives the closed form.
        Vector<float> started = new(step.First && !Quadratic ? 0 : 1);
        float* image = U, imageBelow = UBelow, noise = B, noiseBelow = BBelow;
        float* stateX = EX, stateY = EY, carryY = CarryY, signs = Signs, tallies = Tallies;
        Vector<float> px = default;
        for (nint x = 0, width = Width; x < width; x += Lanes.Count)
        {
            Vector<float> u = Vector.Load(image + x), b = Vector.Load(noise + x);
            Vector<float> dx = (Vector.Load(noise + x + 1) - b) * hx, ex = Vector.MultiplyAddEstimate(dx, back, Vector.Load(stateX + x));
            Vector<float> dy = (Vector.Load(noiseBelow + x) - b) * hy, ey = Vector.MultiplyAddEstimate(dy, back, Vector.Load(stateY + x));
            Vector<float> tx = Vector.MultiplyAddEstimate(Vector.Load(image + x + 1) - u, hx, ex);
            Vector<float> ty = Vector.MultiplyAddEstimate(Vector.Load(imageBelow + x) - u, hy, ey);
            tx = ZeroIfNaN(tx, tx);
            ty = ZeroIfNaN(ty, ty);
            Vector<float> squared = Vector.MultiplyAddEstimate(tx, tx, ty * ty), roughness = Vector.MultiplyAddEstimate(dx, dx, dy * dy);
            Vector<float> ez = default, tz = default;
            if (threeD)
            {
                Vector<float> dz = (Vector.Load(BBehind + x) - b) * hz;
                ez = Vector.MultiplyAddEstimate(dz, back, Vector.Load(EZ + x));
                tz = Vector.MultiplyAddEstimate(Vector.Load(UBehind + x) - u, hz, ez);
                tz = ZeroIfNaN(tz, tz);
                squared = Vector.MultiplyAddEstimate(tz, tz, squared);
                roughness = Vector.MultiplyAddEstimate(dz, dz, roughness);
            }

            Vector<float> share = radius / Vector.MaxNative(radius, Vector.MultiplyAddEstimate(Vector.SquareRoot(squared), slope, floor));
            Vector<float> newShare = share * rescale, oldShare = share * started, before = px;
            px = Flux(tx, ex, oldShare, newShare, relax, stateX + x) * hx;
            Vector<float> py = Flux(ty, ey, oldShare, newShare, relax, stateY + x) * hy;
            Vector<float> divergence = Lanes.OneBack(before, px) - px - py + Vector.Load(carryY + x);
            py.Store(carryY + x);
            if (threeD)
            {
                Vector<float> pz = Flux(tz, ez, oldShare, newShare, relax, EZ + x) * hz;
                divergence = divergence - pz + Vector.Load(CarryZ + x);
                pz.Store(CarryZ + x);
            }

            divergence.Store(noise + x);

            // The folds are 16 wide on every processor, so that their rounding is the same.
            Vector<float> sign = ZeroIfNaN(Vector.Load(signs + x), u);
            float* tally = tallies + (x & (Lanes.Widest - 1));
            Vector.MultiplyAddEstimate(sign, b, Vector.Load(tally)).Store(tally);
            Vector.MultiplyAddEstimate(Vector.Abs(sign), b, Vector.Load(tally + 2 * Lanes.Widest)).Store(tally + 2 * Lanes.Widest);
            Vector.MultiplyAddEstimate(Vector.Abs(sign) * roughness, roughness, Vector.Load(tally + Lanes.Widest)).Store(tally + Lanes.Widest);
        }

        return px[(Width - 1) % Lanes.Count];
    }

    /// <summary>Stores one component of the new e, and returns that of p. The dual variable βw survives a change of β.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Flux(
        Vector<float> t, Vector<float> e, Vector<float> share, Vector<float> newShare, Vector<float> relax, float* state)
    {
        Vector<float> d = t * share - e, w = t * newShare;
        Vector.MultiplyAddEstimate(relax, d, w).Store(state);
        return d + w;
    }

    private readonly struct Yes;

    private readonly struct No;
}

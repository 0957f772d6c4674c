using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Simd;

namespace Vsnr.Solvers;

/// <summary>
/// The pointwise half of an iteration on one row. From the relaxed noise c and the state f of <see cref="Solver"/>:
/// <code>
/// t = ∇u0 - ∇c + f
/// w = t · min(1, 1/(β|t|))            0 on differences that do not count; t/(1 + β) for H1
/// d = w - f,  p = w + d,  f = w + (ρ - 1) d
/// </code>
/// It overwrites c with ∇ᵀp. A difference counts unless u0 is NaN at one of its ends. ∇u0 is in no sum that is
/// kept, so a huge gradient, such as a hot pixel's, costs no precision.
/// </summary>
internal unsafe ref struct GradientRow
{
    /// <summary>The floats in <see cref="Tallies"/>: a fold of c with random signs, and plain folds of |∇c|⁴, of c and of w / t.</summary>
    public const int TallyLength = 4 * Lanes.Widest;

    public int Width, GridWidth;
    public float WeightX, WeightY, WeightZ;
    public bool Quadratic, Periodic;

    /// <summary>u0 on this row, the next row and the next plane. One value past the end continues the row.</summary>
    public float* U, UBelow, UBehind;

    /// <summary>c on the same three rows, which are as long as the grid's.</summary>
    public float* C, CBelow, CBehind;

    public float* FX, FY, FZ;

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
        C[Width] = C[Periodic ? 0 : Width - 1];
        new Span<float>(Tallies, TallyLength).Clear();
        float wrapped = threeD ? Update<Yes>(step) : Update<No>(step);
        C[0] = C[0] + wrapped + held;
        new Span<float>(C + Width, GridWidth - Width).Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> ZeroIfNaN(Vector<float> value, Vector<float> test) => value & Vector.Equals<float>(test, test);

    /// <summary>Returns the x part of p at the last pixel, which wraps around to the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private readonly float Update<TThreeD>(in Step step)
        where TThreeD : struct
    {
        bool threeD = typeof(TThreeD) == typeof(Yes);
        Vector<float> hx = new(WeightX), hy = new(WeightY), hz = new(WeightZ);
        Vector<float> radius = new(1 / step.OldBeta), rescale = new(step.OldBeta / step.Beta), relax = new(step.Rho - 1);
        Vector<float> slope = new(Quadratic ? 0 : 1), floor = new(Quadratic ? 1 + 1 / step.OldBeta : 0);

        // The first sweep takes d = 0, that is no noise, except under H1, where d = w gives the closed form.
        Vector<float> started = new(step.First && !Quadratic ? 0 : 1);
        float* image = U, imageBelow = UBelow, noise = C, noiseBelow = CBelow;
        float* stateX = FX, stateY = FY, carryY = CarryY, signs = Signs, tallies = Tallies;
        Vector<float> px = default;
        for (nint x = 0, width = Width; x < width; x += Lanes.Count)
        {
            Vector<float> u = Vector.Load(image + x), c = Vector.Load(noise + x);
            Vector<float> dx = (Vector.Load(noise + x + 1) - c) * hx, fx = Vector.Load(stateX + x);
            Vector<float> dy = (Vector.Load(noiseBelow + x) - c) * hy, fy = Vector.Load(stateY + x);
            Vector<float> tx = Vector.MultiplyAddEstimate(Vector.Load(image + x + 1) - u, hx, fx - dx);
            Vector<float> ty = Vector.MultiplyAddEstimate(Vector.Load(imageBelow + x) - u, hy, fy - dy);
            tx = ZeroIfNaN(tx, tx);
            ty = ZeroIfNaN(ty, ty);
            Vector<float> squared = Vector.MultiplyAddEstimate(tx, tx, ty * ty), roughness = Vector.MultiplyAddEstimate(dx, dx, dy * dy);
            Vector<float> fz = default, tz = default;
            if (threeD)
            {
                Vector<float> dz = (Vector.Load(CBehind + x) - c) * hz;
                fz = Vector.Load(FZ + x);
                tz = Vector.MultiplyAddEstimate(Vector.Load(UBehind + x) - u, hz, fz - dz);
                tz = ZeroIfNaN(tz, tz);
                squared = Vector.MultiplyAddEstimate(tz, tz, squared);
                roughness = Vector.MultiplyAddEstimate(dz, dz, roughness);
            }

            Vector<float> share = radius / Vector.MaxNative(radius, Vector.MultiplyAddEstimate(Vector.SquareRoot(squared), slope, floor));
            Vector<float> newShare = share * rescale, oldShare = share * started, before = px;
            px = Flux(tx, fx, oldShare, newShare, relax, stateX + x) * hx;
            Vector<float> py = Flux(ty, fy, oldShare, newShare, relax, stateY + x) * hy;
            Vector<float> divergence = Lanes.OneBack(before, px) - px - py + Vector.Load(carryY + x);
            py.Store(carryY + x);
            if (threeD)
            {
                Vector<float> pz = Flux(tz, fz, oldShare, newShare, relax, FZ + x) * hz;
                divergence = divergence - pz + Vector.Load(CarryZ + x);
                pz.Store(CarryZ + x);
            }

            divergence.Store(noise + x);

            // The folds are 16 wide on every processor, so that their rounding is the same.
            Vector<float> sign = ZeroIfNaN(Vector.Load(signs + x), u);
            float* tally = tallies + (x & (Lanes.Widest - 1));
            Vector.MultiplyAddEstimate(sign, c, Vector.Load(tally)).Store(tally);
            Vector.MultiplyAddEstimate(Vector.Abs(sign), c, Vector.Load(tally + 2 * Lanes.Widest)).Store(tally + 2 * Lanes.Widest);
            Vector.MultiplyAddEstimate(Vector.Abs(sign), share, Vector.Load(tally + 3 * Lanes.Widest)).Store(tally + 3 * Lanes.Widest);
            Vector.MultiplyAddEstimate(Vector.Abs(sign) * roughness, roughness, Vector.Load(tally + Lanes.Widest)).Store(tally + Lanes.Widest);
        }

        return px[(Width - 1) % Lanes.Count];
    }

    /// <summary>Stores one component of the new f, and returns that of p. The dual variable βw survives a change of β.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Flux(
        Vector<float> t, Vector<float> f, Vector<float> share, Vector<float> newShare, Vector<float> relax, float* state)
    {
        Vector<float> d = t * share - f, w = t * newShare;
        Vector.MultiplyAddEstimate(relax, d, w).Store(state);
        return d + w;
    }

    private readonly struct Yes;

    private readonly struct No;
}

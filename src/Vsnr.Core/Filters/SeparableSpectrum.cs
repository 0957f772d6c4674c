using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.Fourier;
using Vsnr.Simd;

namespace Vsnr.Filters;

/// <summary>The power of a kernel that follows the axes: a product of one short table for each axis.</summary>
internal sealed unsafe class SeparableSpectrum(Pattern pattern, GridLayout layout, RealFft fft) : FilterSpectrum(fft)
{
    private float[] alongX = [];
    private float[] alongTile = [];
    private float[] alongLine = [];

    /// <summary>The power of one factor at each frequency, over its largest value, <paramref name="peak"/>.</summary>
    public static float[] AxisPower(Pattern pattern, int axis, int length, out double peak)
    {
        float[] power = new float[length];
        if (pattern.Bandwidth(axis) == 0)
        {
            power[0] = 1;
            peak = Math.Pow(pattern.Factor(axis, 0) * length, 2);
            return power;
        }

        var plan = LaneFft.Create(length);
        fixed (ComplexLanes* line = new ComplexLanes[length + plan.ScratchLength])
        {
            for (int i = 0; i < length; i++)
            {
                line[i] = ComplexLanes.All((float)pattern.Factor(axis, Pattern.Offset(i, length)), 0);
            }

            plan.Forward(line, line + length);
            for (int k = 0; k < length; k++)
            {
                power[k] = line[plan.Position[k]].Power[0];
            }
        }

        float largest = power.Max();
        peak = largest;
        return Array.ConvertAll(power, value => value > Floor * largest ? value / largest : 0);
    }

    public override bool HasPower(int line) => alongTile[line % alongTile.Length] > 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddPower(int line, float weight, Vector<float>* sum)
    {
        Vector<float> across = new Vector<float>(alongX, line / alongTile.Length * Lanes.Count) * (weight * alongTile[line % alongTile.Length]);
        foreach (float along in alongLine)
        {
            *sum = Vector.MultiplyAddEstimate(across, new Vector<float>(along), *sum);
            sum++;
        }
    }

    protected override void Compute(Spectrum spectrum, Team team)
    {
        float[][] powers = new float[3][];
        Peak = pattern.Amplitude;
        for (int axis = 0; axis < 3; axis++)
        {
            powers[axis] = AxisPower(pattern, axis, layout.Grid[axis], out double peak);
            Peak *= peak > 0 ? Math.Sqrt(peak * Energy(axis, layout.Image[axis]) / Energy(axis, layout.Grid[axis])) : 0;
        }

        alongX = new float[Fft.Tiles * Lanes.Count];
        powers[0].AsSpan(0, Fft.Band).CopyTo(alongX);
        alongTile = layout.Dimensions == 3 ? RealFft.Ordered(Fft.TilePosition, k => powers[1][k]) : [1];
        alongLine = RealFft.Ordered(Fft.LinePosition, k => powers[layout.Dimensions - 1][k]);
    }

    private double Energy(int axis, int length) =>
        Enumerable.Range(-(length / 2), length).Select(offset => pattern.Factor(axis, offset)).Sum(value => value * value);
}

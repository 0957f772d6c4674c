using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.Filters;
using Vsnr.Fourier;
using Vsnr.Memory;
using Vsnr.Simd;

namespace Vsnr.Solvers;

/// <summary>
/// Takes the ends of long stripes, which lie in the padding, out of the spectral step. Like <see cref="GapCorrection"/> it adds
/// a source to the right-hand side, but for padding too wide to be solved exactly. On a <see cref="CoarseGrid"/> with the
/// samples Φ and the padding W, the exact source is Φ† Σ (WΦGΦ†)ʲ WΦ b₀, where b₀ is b - c without it and G the gain.
/// A short polynomial stands for the series. It never exceeds it, and it vanishes with b₀, so the solution stays the same.
/// </summary>
internal sealed unsafe class PaddingCorrection
{
    // What the polynomial leaves is Fejér's kernel of this order, so the padding moves up to (order² - 1)/3 times as fast.
    private const int Order = 10;

    private static readonly float[] Series = Polynomial();

    private readonly float[] coefficients;
    private readonly CoarseGrid coarse;
    private readonly RealFft fine;
    private readonly Laplacian laplacian;
    private readonly RealFft fft;
    private readonly Spectrum spectrum;
    private readonly Vector<float>* gain;
    private readonly RealGrid seed;
    private readonly RealGrid[] blocks;
    private readonly float[] insideX;

    public PaddingCorrection(CoarseGrid coarse, int directions, RealFft fine, Laplacian laplacian, int workers, Arena arena)
    {
        (this.coarse, this.fine, this.laplacian) = (coarse, fine, laplacian);
        fft = new RealFft(coarse.Shape, Math.Min(RealFft.FullBand(coarse.Shape), Math.Max(2, fine.Band)), workers, arena);
        spectrum = fft.NewSpectrum(arena);
        gain = arena.Take<Vector<float>>((long)fft.Lines * fft.LineLength);
        seed = new RealGrid(coarse.Shape, arena);
        blocks = [.. Enumerable.Range(0, workers).Select(_ => new RealGrid(coarse.Shape with { Height = fft.GroupRows }, arena))];
        insideX = [.. coarse.InsideX, .. new float[Lanes.Widest]];

        // Directions share the lowest frequencies, where the sum of their sources would overshoot. Their mean cannot.
        coefficients = [.. Series.Select(value => value / directions)];
    }

    /// <summary>Forgets the last source. Call it before the lines are sampled.</summary>
    public void Begin(Team team)
    {
        coarse.Prepare();
        team.For(fft.Lines, (line, _) =>
        {
            new Span<ComplexLanes>(fft.BlankLine(spectrum, line, null), fft.LineLength).Clear();
            new Span<Vector<float>>(gain + (long)line * fft.LineLength, fft.LineLength).Clear();
        });
    }

    /// <summary>Samples b₀ on one line of the fine grid.</summary>
    /// <param name="line">Which.</param>
    /// <param name="values">r̂.</param>
    /// <param name="prior">m.</param>
    /// <param name="power">S.</param>
    /// <param name="beta">β.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sample(int line, ComplexLanes* values, ComplexLanes* prior, Vector<float>* power, float beta)
    {
        float inverseBeta = 1 / beta, scale = 1f / coarse.Shape.Count;
        float[] along = laplacian.AlongLine;
        ReadOnlySpan<int> finePosition = fine.LinePosition, position = fft.LinePosition;
        for (int lane = 0, kx = line * Lanes.Count; lane < Lanes.Count && kx < fine.Band; lane++, kx++)
        {
            Column column = ColumnOf(kx);
            float across = laplacian.X(line)[lane];
            float* r = (float*)values + lane, m = (float*)prior + lane, s = (float*)power + lane;
            for (int ky = column.First, cell = column.FirstCell; ky <= column.Last; ky++, cell = column.Next(cell))
            {
                int i = finePosition[ky < 0 ? ky + along.Length : ky], re = 2 * i * Lanes.Count, im = re + Lanes.Count;
                float l = across + along[i], g = s[i * Lanes.Count] / (inverseBeta + s[i * Lanes.Count] * l);
                (float x, float y) = (scale * (m[re] + g * (r[re] - l * m[re])), scale * (m[im] + g * (r[im] - l * m[im])));
                (float Re, float Im) phi = coarse.Symbol(kx, ky);
                (x, y, g) = (phi.Re * x - phi.Im * y, column.Sense * (phi.Re * y + phi.Im * x), scale * g * (phi.Re * phi.Re + phi.Im * phi.Im));
                column.Write(position[cell], x, y, g);
                if (column.IsOwnMirror)
                {
                    column.Write(position[cell == 0 ? 0 : column.Height - cell], x, -y, g);
                }
            }
        }
    }

    /// <summary>Turns the samples into the source, by Horner's rule.</summary>
    public void Solve(Team team)
    {
        for (int term = 0; term < coefficients.Length; term++)
        {
            team.For(fft.Lines, (line, worker) => Filter(line, term > 0, worker));
            team.ForApart(fft.GroupsIn(coarse.Shape), (group, worker) => Mask(group, term, worker));
        }

        team.For(fft.Lines, (line, worker) => fft.ForwardLine(fft.OpenLine(spectrum, coarse.Shape, line, null), worker));
    }

    /// <summary>Adds the source to one line of r̂.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddSource(int line, ComplexLanes* values)
    {
        ReadOnlySpan<int> finePosition = fine.LinePosition, position = fft.LinePosition;
        for (int lane = 0, kx = line * Lanes.Count; lane < Lanes.Count && kx < fine.Band; lane++, kx++)
        {
            Column column = ColumnOf(kx);
            for (int ky = column.First, cell = column.FirstCell; ky <= column.Last; ky++, cell = column.Next(cell))
            {
                float* source = column.Values + 2 * position[cell] * Lanes.Count;
                float* r = (float*)(values + finePosition[ky < 0 ? ky + finePosition.Length : ky]) + lane;
                ((float Re, float Im) phi, float x, float y) = (coarse.Symbol(kx, ky), source[0], column.Sense * source[Lanes.Count]);
                r[0] += phi.Re * x + phi.Im * y;
                r[Lanes.Count] += phi.Re * y - phi.Im * x;
            }
        }
    }

    /// <summary>
    /// From the highest power down, without the constant 1: (1 - R(x)) / (1 - x), where R is Fejér's kernel. R is 1 at
    /// x = 1, and has a root at 0 and double roots at cos²(jπ/order).
    /// </summary>
    private static float[] Polynomial()
    {
        double[] remainder = [0, 1];
        for (int twice = 2; twice < Order; twice++)
        {
            (double root, double[] factor) = (Math.Pow(double.CosPi((double)(twice / 2) / Order), 2), remainder);
            remainder = [.. factor.Append(0).Zip(factor.Prepend(0), (same, lower) => (lower - root * same) / (1 - root))];
        }

        return [.. Enumerable.Range(2, Order - 2).Reverse().Select(terms => (float)(1 - remainder.Take(terms).Sum()))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Filter(int line, bool withGain, int worker)
    {
        ComplexLanes* values = fft.OpenLine(spectrum, coarse.Shape, line, null);
        if (withGain)
        {
            fft.ForwardLine(values, worker);
            Vector<float>* factors = gain + (long)line * fft.LineLength;
            for (int i = 0, count = fft.LineLength; i < count; i++)
            {
                values[i] *= factors[i];
            }
        }

        fft.InverseLine(values, worker);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Mask(int group, int term, int worker)
    {
        RealGrid block = blocks[worker];
        long first = fft.FirstRow(coarse.Shape, group);
        fft.InverseGroup(spectrum, coarse.Shape, group, term == 0 ? seed.Row(first) : block.Row(0), worker);
        Vector<float> coefficient = new(coefficients[term]);
        for (int y = 0, count = fft.RowsIn(coarse.Shape, group); y < count; y++)
        {
            float* samples = seed.Row(first + y), sum = block.Row(y);
            Vector<float> insideY = new(coarse.InsideY[first + y]);
            for (int x = 0; x < coarse.Shape.Width; x += Lanes.Count)
            {
                Vector<float> value = Vector.MultiplyAddEstimate(coefficient, Vector.Load(samples + x), term == 0 ? default : Vector.Load(sum + x));
                (value * (Vector<float>.One - insideY * new Vector<float>(insideX, x))).Store(sum + x);
            }
        }

        fft.ForwardGroup(block.Row(0), coarse.Shape, spectrum, group, worker);
    }

    private Column ColumnOf(int kx)
    {
        (int width, int height, _) = coarse.Shape;
        (int first, int last) = coarse.Support(kx);
        int sense = 2 * (kx % width) > width ? -1 : 1, x = sense > 0 ? kx % width : width - kx % width;
        (int line, int lane) = Math.DivRem(x, Lanes.Count);
        return new Column
        {
            First = first,
            Last = last,
            FirstCell = (sense * first % height + height) % height,
            Height = height,
            Sense = sense,
            IsOwnMirror = 2 * x % width == 0,
            Values = (float*)fft.BlankLine(spectrum, line, null) + lane,
            Gain = (float*)(gain + (long)line * height) + lane,
        };
    }

    /// <summary>Where one fine x frequency folds to. Past the coarse grid's half, that is the mirror image and the conjugate.</summary>
    private struct Column
    {
        public int First, Last, FirstCell, Height, Sense;
        public bool IsOwnMirror;
        public float* Values, Gain;

        public readonly int Next(int cell) => cell + Sense is var next && next == Height ? 0 : next < 0 ? Height - 1 : next;

        public readonly void Write(int position, float re, float im, float gain)
        {
            Values[2 * position * Lanes.Count] = re;
            Values[(2 * position + 1) * Lanes.Count] = im;
            Gain[position * Lanes.Count] = gain;
        }
    }
}

using Vsnr.Simd;

namespace Vsnr.Fourier;

/// <summary>Cooley-Tukey, depth first so that each block is finished while it is in the cache.</summary>
internal sealed unsafe class MixedRadixFft : LaneFft
{
    // A block of this many elements stays in a first-level cache, so its passes run breadth first, in long loops.
    private const int CachedBlock = 256;

    private readonly Pass[] passes;

    public MixedRadixFft(int length)
        : this(length, FastLength.Factor(length) ?? throw new ArgumentException($"{length} has a prime factor above 7"))
    {
    }

    private MixedRadixFft(int length, List<int> radices)
        : base(DigitReversal(length, radices))
    {
        passes = new Pass[radices.Count];
        for (int i = 0; i < passes.Length; length /= radices[i++])
        {
            passes[i] = new Pass(radices[i], length);
        }
    }

    public override void Forward(ComplexLanes* data, ComplexLanes* scratch) => Forward(data, 0, Length);

    public override void Inverse(ComplexLanes* data, ComplexLanes* scratch) => Inverse(data, 0, Length);

    private static int[] DigitReversal(int length, List<int> radices)
    {
        int[] position = new int[length];
        int known = 1;
        foreach (int radix in radices)
        {
            length /= radix;
            for (int k = known; k < known * radix; k++)
            {
                position[k] = position[k - known] + length;
            }

            known *= radix;
        }

        return position;
    }

    private void Forward(ComplexLanes* block, int first, int length)
    {
        if (length <= CachedBlock)
        {
            for (int i = first; i < passes.Length; i++)
            {
                passes[i].Run<ForwardFlow>(block, length);
            }

            return;
        }

        Pass pass = passes[first];
        pass.Run<ForwardFlow>(block, length);
        for (int start = 0; start < length; start += pass.Stride)
        {
            Forward(block + start, first + 1, pass.Stride);
        }
    }

    private void Inverse(ComplexLanes* block, int first, int length)
    {
        if (length <= CachedBlock)
        {
            for (int i = passes.Length - 1; i >= first; i--)
            {
                passes[i].Run<InverseFlow>(block, length);
            }

            return;
        }

        Pass pass = passes[first];
        for (int start = 0; start < length; start += pass.Stride)
        {
            Inverse(block + start, first + 1, pass.Stride);
        }

        pass.Run<InverseFlow>(block, length);
    }

    /// <summary>Splits transforms of one span into <c>radix</c> transforms of length <see cref="Stride"/>.</summary>
    private sealed class Pass
    {
        private readonly int radix;
        private readonly float[] twiddles;

        public Pass(int radix, int span)
        {
            this.radix = radix;
            Stride = span / radix;
            twiddles = new float[2 * (radix - 1) * Stride];
            for (int j = 0, at = 0; j < Stride; j++)
            {
                for (int leg = 1; leg < radix; leg++)
                {
                    (double sin, double cos) = double.SinCosPi(-2.0 * j * leg / span);
                    twiddles[at++] = (float)cos;
                    twiddles[at++] = (float)sin;
                }
            }
        }

        public int Stride { get; }

        public void Run<TFlow>(ComplexLanes* data, int length)
            where TFlow : struct, IFlow
        {
            if (Stride == 1)
            {
                Butterflies.Run<Untwiddled<TFlow>>(radix, data, 1, radix, length / radix, null);
                return;
            }

            fixed (float* w = twiddles)
            {
                for (int start = 0; start < length; start += radix * Stride)
                {
                    Butterflies.Run<TFlow>(radix, data + start, Stride, 1, Stride, w);
                }
            }
        }
    }
}

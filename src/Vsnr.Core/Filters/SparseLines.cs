using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Fourier;
using Vsnr.Memory;

namespace Vsnr.Filters;

/// <summary>
/// Real values on the lines of a transform, less the vectors that are 0. An oblique ridge crosses most lines, but at few
/// places. The rest is packed together, so the system never has to supply the pages that were set aside for all.
/// </summary>
internal sealed unsafe class SparseLines(RealFft fft, Arena arena)
{
    private const int Bits = 64;

    private readonly Vector<float>* values = arena.Take<Vector<float>>((long)fft.Lines * fft.LineLength);
    private readonly ulong* marks = arena.Take<ulong>((long)fft.Lines * Words(fft));
    private long[] starts = [];

    /// <summary>Notes that a position is not 0.</summary>
    public void Mark(int line, int position) => Marks(line)[position / Bits] |= 1UL << (position % Bits);

    /// <summary>Makes room for what has been marked.</summary>
    public void Pack()
    {
        starts = new long[fft.Lines + 1];
        for (int line = 0; line < fft.Lines; line++)
        {
            starts[line + 1] = starts[line];
            foreach (ulong word in Marks(line))
            {
                starts[line + 1] += BitOperations.PopCount(word);
            }
        }
    }

    public bool IsEmpty(int line) => starts[line] == starts[line + 1];

    /// <summary>The marked positions of a line, each with its value.</summary>
    public Entries this[int line] => new(Marks(line), values + starts[line]);

    private static int Words(RealFft fft) => (fft.LineLength + Bits - 1) / Bits;

    private Span<ulong> Marks(int line) => new(marks + (long)line * Words(fft), Words(fft));

    public ref struct Entries(ReadOnlySpan<ulong> marks, Vector<float>* first)
    {
        private readonly ReadOnlySpan<ulong> marks = marks;
        private Vector<float>* value = first - 1;
        private int word = -1;
        private ulong left;

        public int Position { get; private set; }

        public readonly ref Vector<float> Value => ref *value;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            while (left == 0)
            {
                if (++word == marks.Length)
                {
                    return false;
                }

                left = marks[word];
            }

            Position = word * Bits + BitOperations.TrailingZeroCount(left);
            left &= left - 1;
            value++;
            return true;
        }
    }
}

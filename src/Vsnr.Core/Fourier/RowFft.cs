using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Simd;

namespace Vsnr.Fourier;

/// <summary>
/// Real transforms along x of one block of rows. Rows 2j and 2j + 1 ride in lane j as the real and imaginary parts
/// of one complex line, and are told apart by symmetry. Only the lowest <c>band</c> frequencies are kept, in tiles
/// of one vector: tile t of row r is at tiles[t · tileStride + r].
/// </summary>
internal sealed unsafe class RowFft(int length, int band)
{
    // A band of 1 is the sum of each row, which needs no transform.
    private readonly LaneFft? fft = band > 1 ? LaneFft.Create(length) : null;
    private readonly int paddedLength = Lanes.RoundUp(length, Lanes.Count);

    public static int BlockRows => 2 * Lanes.Count;

    public int ScratchLength => fft is null ? 0 : paddedLength + BlockRows + fft.ScratchLength;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward(float* rows, nint pitch, ComplexLanes* tiles, nint tileStride, ComplexLanes* scratch)
    {
        if (fft is null)
        {
            for (int row = 0; row < BlockRows; row++)
            {
                tiles[row] = new ComplexLanes(Vector.CreateScalar((float)Sums.Of(new Span<float>(rows + row * pitch, length))), default);
            }

            return;
        }

        ComplexLanes* line = scratch, pairs = line + paddedLength;
        for (int x = 0; x < length; x += Lanes.Count)
        {
            Lanes.Transpose(rows + x, 2 * pitch, (float*)(line + x), 2 * Lanes.Count);
            Lanes.Transpose(rows + pitch + x, 2 * pitch, (float*)(line + x) + Lanes.Count, 2 * Lanes.Count);
        }

        fft.Forward(line, pairs + BlockRows);
        ReadOnlySpan<int> position = fft.Position;
        Vector<float> half = new(0.5f);
        for (int first = 0; first < band; first += Lanes.Count, tiles += tileStride)
        {
            int count = Math.Min(Lanes.Count, band - first);
            for (int j = 0, k = first; j < count; j++, k++)
            {
                ComplexLanes up = line[position[k]] * half, down = line[position[k == 0 ? 0 : length - k]] * half;
                pairs[2 * j] = new ComplexLanes(up.Re + down.Re, up.Im - down.Im);
                pairs[2 * j + 1] = new ComplexLanes(up.Im + down.Im, down.Re - up.Re);
            }

            new Span<ComplexLanes>(pairs + 2 * count, BlockRows - 2 * count).Clear();
            TransposePairs(pairs, tiles);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Inverse(ComplexLanes* tiles, nint tileStride, float* rows, nint pitch, ComplexLanes* scratch)
    {
        if (fft is null)
        {
            for (int row = 0; row < BlockRows; row++)
            {
                new Span<float>(rows + row * pitch, paddedLength).Fill(tiles[row].Re[0]);
            }

            return;
        }

        ComplexLanes* line = scratch, pairs = line + paddedLength;
        int cleared = band == length / 2 + 1 ? length : 0;
        new Span<ComplexLanes>(line + cleared, paddedLength - cleared).Clear();
        ReadOnlySpan<int> position = fft.Position;
        for (int first = 0; first < band; first += Lanes.Count, tiles += tileStride)
        {
            TransposePairs(tiles, pairs);
            int count = Math.Min(Lanes.Count, band - first);
            for (int j = 0, k = first; j < count; j++, k++)
            {
                ComplexLanes even = pairs[2 * j], odd = pairs[2 * j + 1];
                if (k == 0 || 2 * k == length)
                {
                    line[position[k]] = new ComplexLanes(even.Re, odd.Re);
                    continue;
                }

                line[position[k]] = even.PlusI(odd);
                line[position[length - k]] = new ComplexLanes(even.Re + odd.Im, odd.Re - even.Im);
            }
        }

        fft.Inverse(line, pairs + BlockRows);
        for (int x = 0; x < length; x += Lanes.Count)
        {
            Lanes.Transpose((float*)(line + x), 2 * Lanes.Count, rows + x, 2 * pitch);
            Lanes.Transpose((float*)(line + x) + Lanes.Count, 2 * Lanes.Count, rows + pitch + x, 2 * pitch);
        }
    }

    /// <summary>Exchanges frequencies and row pairs, for the real and imaginary parts of the even and the odd rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TransposePairs(ComplexLanes* source, ComplexLanes* target)
    {
        for (int part = 0; part < 4 * Lanes.Count; part += Lanes.Count)
        {
            Lanes.Transpose((float*)source + part, 4 * Lanes.Count, (float*)target + part, 4 * Lanes.Count);
        }
    }
}

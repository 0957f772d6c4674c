using System.Numerics;
using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Simd;

namespace Vsnr.Fourier;

/// <summary>
/// The real transform of a 2D or 3D grid of any size, unnormalised in both directions. It has two stages that a
/// solver can fuse with its own work. <b>Groups</b> (a block of rows in 2D, a plane in 3D) go through every axis but
/// the last. <b>Lines</b> (one vector of neighbouring x frequencies, at one y position in 3D) go through the last.
/// </summary>
internal sealed unsafe class RealFft
{
    private readonly RowFft rows;
    private readonly LaneFft? middle;
    private readonly LaneFft last;
    private readonly int tileStride;
    private readonly long planeStride;
    private readonly int scratchStride;
    private readonly ComplexLanes* scratch;
    private readonly RealGrid[] tails;

    /// <param name="grid">The size. With one plane the transform is 2D.</param>
    /// <param name="band">How many x frequencies to keep, from 0 up; the others read as zero.</param>
    /// <param name="workers">The size of the team that will use this plan.</param>
    /// <param name="arena">Where the scratch comes from.</param>
    public RealFft(Shape grid, int band, int workers, Arena arena)
    {
        Grid = grid;
        Band = band;
        rows = new RowFft(grid.Width, band);
        middle = grid.Depth > 1 ? LaneFft.Create(grid.Height) : null;
        last = LaneFft.Create(grid.Depth > 1 ? grid.Depth : grid.Height);
        GroupRows = middle is null ? RowFft.BlockRows : grid.Height;
        Groups = (int)((grid.Rows + GroupRows - 1) / GroupRows);
        LinesPerTile = middle is null ? 1 : grid.Height;

        // Odd strides keep the tiles of a row, and the planes of a line, out of the same cache sets.
        tileStride = Lanes.RoundUp(grid.Height, RowFft.BlockRows) + 1;
        planeStride = (long)Tiles * tileStride | 1;
        scratchStride = Math.Max(rows.ScratchLength, Math.Max(last.ScratchLength, middle?.ScratchLength ?? 0)) + 2;
        scratch = arena.Take<ComplexLanes>((long)workers * scratchStride);
        tails = [.. Enumerable.Range(0, workers).Select(_ => new RealGrid(new Shape(grid.Width, RowFft.BlockRows), arena))];
    }

    public Shape Grid { get; }

    public int Band { get; }

    public int Tiles => (Band + Lanes.Count - 1) / Lanes.Count;

    public int Groups { get; }

    /// <summary>The rows in a group; the last group of a 2D grid may have fewer.</summary>
    public int GroupRows { get; }

    public int LinesPerTile { get; }

    /// <summary>Line l is position l % <see cref="LinesPerTile"/> along y of tile l / <see cref="LinesPerTile"/>.</summary>
    public int Lines => Tiles * LinesPerTile;

    public int LineLength => last.Length;

    /// <summary>The elements that <see cref="OpenLine"/> needs as a buffer.</summary>
    public int LineBufferLength => middle is null ? 0 : LineLength;

    /// <summary>Where each frequency of the last axis lies in a line.</summary>
    public ReadOnlySpan<int> LinePosition => last.Position;

    /// <summary>Which of a tile's lines holds each y frequency of a 3D grid; in 2D, just the one line.</summary>
    public ReadOnlySpan<int> TilePosition => middle is null ? [0] : middle.Position;

    /// <summary>The band that holds the whole half-spectrum.</summary>
    public static int FullBand(Shape grid) => grid.Width / 2 + 1;

    /// <summary>A table of value(k), with each frequency k at its <paramref name="position"/>.</summary>
    public static float[] Ordered(ReadOnlySpan<int> position, Func<int, float> value)
    {
        float[] table = new float[position.Length];
        for (int k = 0; k < table.Length; k++)
        {
            table[position[k]] = value(k);
        }

        return table;
    }

    public Spectrum NewSpectrum(Arena arena) => new(arena.Take<ComplexLanes>(planeStride * Grid.Depth));

    public int RowsIn(int group) => (int)Math.Min(GroupRows, Grid.Rows - (long)group * GroupRows);

    /// <summary>Takes a group's rows, laid out as in a <see cref="RealGrid"/>, through every axis but the last.</summary>
    public void ForwardGroup(float* values, Spectrum spectrum, int group, int worker)
    {
        ComplexLanes* start = GroupStart(spectrum, group), work = scratch + (long)worker * scratchStride;
        RealGrid tail = tails[worker];
        for (int y = 0, count = RowsIn(group); y < count; y += RowFft.BlockRows)
        {
            float* block = values + (long)y * tail.Pitch;
            if (count - y < RowFft.BlockRows)
            {
                Span<float> padded = new(tail.Row(0), RowFft.BlockRows * tail.Pitch);
                new Span<float>(block, (count - y) * tail.Pitch).CopyTo(padded);
                padded[((count - y) * tail.Pitch)..].Clear();
                block = tail.Row(0);
            }

            rows.Forward(block, tail.Pitch, start + y, tileStride, work);
        }

        for (int tile = 0; middle is not null && tile < Tiles; tile++)
        {
            middle.Forward(start + (long)tile * tileStride, work);
        }
    }

    /// <summary>Undoes <see cref="ForwardGroup"/>, and uses up that part of the spectrum.</summary>
    public void InverseGroup(Spectrum spectrum, int group, float* values, int worker)
    {
        ComplexLanes* start = GroupStart(spectrum, group), work = scratch + (long)worker * scratchStride;
        for (int tile = 0; middle is not null && tile < Tiles; tile++)
        {
            middle.Inverse(start + (long)tile * tileStride, work);
        }

        RealGrid tail = tails[worker];
        for (int y = 0, count = RowsIn(group); y < count; y += RowFft.BlockRows)
        {
            float* block = values + (long)y * tail.Pitch;
            if (count - y >= RowFft.BlockRows)
            {
                rows.Inverse(start + y, tileStride, block, tail.Pitch, work);
                continue;
            }

            for (int tile = 0; tile < Tiles; tile++)
            {
                new Span<ComplexLanes>(start + (long)tile * tileStride + count, y + RowFft.BlockRows - count).Clear();
            }

            rows.Inverse(start + y, tileStride, tail.Row(0), tail.Pitch, work);
            new Span<float>(tail.Row(0), (count - y) * tail.Pitch).CopyTo(new Span<float>(block, (count - y) * tail.Pitch));
        }
    }

    /// <summary>Where to write a line before <see cref="CloseLine"/>: in the spectrum in 2D, in the buffer in 3D.</summary>
    public ComplexLanes* BlankLine(Spectrum spectrum, int line, ComplexLanes* buffer) => middle is null ? LineStart(spectrum, line) : buffer;

    /// <summary>Makes a line contiguous, as it is.</summary>
    public ComplexLanes* OpenLine(Spectrum spectrum, int line, ComplexLanes* buffer)
    {
        ComplexLanes* start = LineStart(spectrum, line);
        for (int z = 0; z < LineBufferLength; z++)
        {
            buffer[z] = start[z * planeStride];
        }

        return BlankLine(spectrum, line, buffer);
    }

    public void CloseLine(Spectrum spectrum, int line, ComplexLanes* values)
    {
        ComplexLanes* start = LineStart(spectrum, line);
        for (int z = 0; z < LineBufferLength; z++)
        {
            start[z * planeStride] = values[z];
        }
    }

    public void ForwardLine(ComplexLanes* values, int worker) => last.Forward(values, scratch + (long)worker * scratchStride);

    public void InverseLine(ComplexLanes* values, int worker) => last.Inverse(values, scratch + (long)worker * scratchStride);

    /// <summary>The whole forward transform.</summary>
    public void Forward(RealGrid values, Spectrum spectrum, Team team)
    {
        team.ForApart(Groups, (group, worker) => ForwardGroup(values.Row((long)group * GroupRows), spectrum, group, worker));
        TransformLines(spectrum, team, inverse: false);
    }

    /// <summary>The whole inverse transform, times the number of pixels. It uses up the spectrum.</summary>
    public void Inverse(Spectrum spectrum, RealGrid values, Team team)
    {
        TransformLines(spectrum, team, inverse: true);
        InverseGroups(spectrum, values, team);
    }

    /// <summary>The second half of <see cref="Inverse"/>, for a spectrum whose lines are already transformed back.</summary>
    public void InverseGroups(Spectrum spectrum, RealGrid values, Team team) =>
        team.ForApart(Groups, (group, worker) => InverseGroup(spectrum, group, values.Row((long)group * GroupRows), worker));

    /// <summary>The coefficients at (ky, kz) of one tile's x frequencies, after <see cref="Forward"/>.</summary>
    public ref ComplexLanes Tile(Spectrum spectrum, int tile, int ky, int kz = 0) =>
        ref spectrum.Values[(long)tile * tileStride + (middle is null ? last.Position[ky] : middle.Position[ky] + last.Position[kz] * planeStride)];

    /// <summary>One coefficient, with kx below <see cref="Band"/>.</summary>
    public Complex Get(Spectrum spectrum, int kx, int ky, int kz = 0)
    {
        ref ComplexLanes tile = ref Tile(spectrum, kx / Lanes.Count, ky, kz);
        return new Complex(tile.Re[kx % Lanes.Count], tile.Im[kx % Lanes.Count]);
    }

    public void Set(Spectrum spectrum, int kx, int ky, int kz, Complex value)
    {
        ref ComplexLanes tile = ref Tile(spectrum, kx / Lanes.Count, ky, kz);
        int lane = kx % Lanes.Count;
        tile = new ComplexLanes(tile.Re.WithElement(lane, (float)value.Real), tile.Im.WithElement(lane, (float)value.Imaginary));
    }

    private void TransformLines(Spectrum spectrum, Team team, bool inverse)
    {
        var buffers = new ComplexLanes[team.Size][];
        team.For(Lines, (line, worker) =>
        {
            fixed (ComplexLanes* buffer = buffers[worker] ??= new ComplexLanes[LineBufferLength])
            {
                ComplexLanes* values = OpenLine(spectrum, line, buffer);
                if (inverse)
                {
                    InverseLine(values, worker);
                }
                else
                {
                    ForwardLine(values, worker);
                }

                CloseLine(spectrum, line, values);
            }
        });
    }

    private ComplexLanes* GroupStart(Spectrum spectrum, int group) => spectrum.Values + group * (middle is null ? GroupRows : planeStride);

    private ComplexLanes* LineStart(Spectrum spectrum, int line) => spectrum.Values + (long)(line / LinesPerTile) * tileStride + line % LinesPerTile;
}

using System.Numerics;
using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Simd;

namespace Vsnr.Fourier;

/// <summary>
/// The real transform of a 2D or 3D grid of any size, unnormalised in both directions. It has two stages that a
/// solver can fuse with its own work. <b>Groups</b> (a block of rows in 2D, a plane in 3D) go through every axis but
/// the last. <b>Lines</b> (one vector of neighbouring x frequencies, at one y position in 3D) go through the last.
/// A <b>corner</b> is the part of the grid that matters: the rest is taken as 0 going forward, and not made going back.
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
        LinesPerTile = middle is null ? 1 : grid.Height;

        // Odd strides keep the tiles of a row, and the planes of a line, out of the same cache sets.
        tileStride = Lanes.RoundUp(grid.Height, RowFft.BlockRows) + 1;
        planeStride = (long)Tiles * tileStride | 1;
        scratchStride = Math.Max(rows.ScratchLength, Math.Max(last.ScratchLength, middle?.ScratchLength ?? 0)) + 2;
        scratch = arena.Take<ComplexLanes>((long)workers * scratchStride);
        tails = [.. Enumerable.Range(0, workers).Select(_ => new RealGrid(new Shape(grid.Width, RowFft.BlockRows), arena))];
    }

    private delegate void LineTask(int line, ComplexLanes* buffer, int worker);

    public Shape Grid { get; }

    public int Band { get; }

    public int Tiles => (Band + Lanes.Count - 1) / Lanes.Count;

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

    public int GroupsIn(Shape corner) => middle is null ? (corner.Height + GroupRows - 1) / GroupRows : corner.Depth;

    public int RowsIn(Shape corner, int group) => middle is null ? Math.Min(GroupRows, corner.Height - group * GroupRows) : corner.Height;

    /// <summary>The group's first row, counted through all of the corner's planes.</summary>
    public long FirstRow(Shape corner, int group) => (long)group * (middle is null ? GroupRows : corner.Height);

    /// <summary>Takes a group's rows, whole and laid out as in a <see cref="RealGrid"/>, through every axis but the last.</summary>
    public void ForwardGroup(float* values, Shape corner, Spectrum spectrum, int group, int worker)
    {
        RealGrid tail = tails[worker];
        int count = RowsIn(corner, group);
        for (int y = 0; y < count; y += RowFft.BlockRows)
        {
            float* block = values + (long)y * tail.Pitch;
            if (count - y < RowFft.BlockRows)
            {
                new Span<float>(block, (count - y) * tail.Pitch).CopyTo(new Span<float>(tail.Row(0), (count - y) * tail.Pitch));
                block = tail.Row(0);
            }

            ForwardBlock(block, count - y, GroupStart(spectrum, group) + y, worker);
        }

        ForwardMiddle(GroupStart(spectrum, group), count, worker);
    }

    /// <summary>Undoes <see cref="ForwardGroup"/>, and uses up that part of the spectrum.</summary>
    public void InverseGroup(Spectrum spectrum, Shape corner, int group, float* values, int worker) =>
        InverseGroup(spectrum, corner, group, values, tails[worker].Pitch, worker);

    /// <summary>Where to write a line before <see cref="CloseLine"/>: in the spectrum in 2D, in the buffer in 3D.</summary>
    public ComplexLanes* BlankLine(Spectrum spectrum, int line, ComplexLanes* buffer) => middle is null ? LineStart(spectrum, line) : buffer;

    /// <summary>Makes a line contiguous, with 0 past the corner.</summary>
    public ComplexLanes* OpenLine(Spectrum spectrum, Shape corner, int line, ComplexLanes* buffer)
    {
        ComplexLanes* start = LineStart(spectrum, line), values = BlankLine(spectrum, line, buffer);
        int length = middle is null ? corner.Height : corner.Depth;
        for (int z = 0; middle is not null && z < length; z++)
        {
            buffer[z] = start[z * planeStride];
        }

        new Span<ComplexLanes>(values + length, LineLength - length).Clear();
        return values;
    }

    public void CloseLine(Spectrum spectrum, Shape corner, int line, ComplexLanes* values)
    {
        ComplexLanes* start = LineStart(spectrum, line);
        for (int z = 0; middle is not null && z < corner.Depth; z++)
        {
            start[z * planeStride] = values[z];
        }
    }

    public void ForwardLine(ComplexLanes* values, int worker) => last.Forward(values, ScratchOf(worker));

    public void InverseLine(ComplexLanes* values, int worker) => last.Inverse(values, ScratchOf(worker));

    /// <summary>The whole forward transform.</summary>
    public void Forward(RealGrid values, Spectrum spectrum, Team team)
    {
        team.ForApart(GroupsIn(Grid), (group, worker) => ForwardGroup(values.Row(FirstRow(Grid, group)), Grid, spectrum, group, worker));
        TransformLines(spectrum, team, inverse: false);
    }

    /// <summary>The same, of values that <paramref name="fill"/> writes a row at a time, so that they never exist whole.</summary>
    public void Forward(Action<long, Span<float>> fill, Spectrum spectrum, Team team)
    {
        team.ForApart(GroupsIn(Grid), (group, worker) =>
        {
            int count = RowsIn(Grid, group);
            for (int y = 0; y < count; y += RowFft.BlockRows)
            {
                for (int i = 0; i < Math.Min(RowFft.BlockRows, count - y); i++)
                {
                    fill(FirstRow(Grid, group) + y + i, tails[worker].Values(0, i));
                }

                ForwardBlock(tails[worker].Row(0), count - y, GroupStart(spectrum, group) + y, worker);
            }

            ForwardMiddle(GroupStart(spectrum, group), count, worker);
        });
        TransformLines(spectrum, team, inverse: false);
    }

    /// <summary>The whole inverse transform, times the number of pixels. It uses up the spectrum.</summary>
    public void Inverse(Spectrum spectrum, RealGrid values, Team team)
    {
        TransformLines(spectrum, team, inverse: true);
        InverseGroups(spectrum, values, team);
    }

    /// <summary>The second half of <see cref="Inverse"/>, for a spectrum whose lines are already transformed back. The values may be a corner.</summary>
    public void InverseGroups(Spectrum spectrum, RealGrid values, Team team) =>
        team.ForApart(GroupsIn(values.Shape), (group, worker) =>
            InverseGroup(spectrum, values.Shape, group, values.Row(FirstRow(values.Shape, group)), values.Pitch, worker));

    /// <summary>Shows each wanted line of a spectrum to <paramref name="read"/>.</summary>
    public void ReadLines(Spectrum spectrum, Predicate<int> wanted, Team team, Action<int, ReadOnlySpan<ComplexLanes>> read) =>
        ForLines(team, (line, buffer, _) =>
        {
            if (wanted(line))
            {
                read(line, new(OpenLine(spectrum, Grid, line, buffer), LineLength));
            }
        });

    /// <summary>The coefficients at (ky, kz) of one tile's x frequencies, after a forward transform.</summary>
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

    /// <summary>A block with too few rows left must lie in the worker's tail, where it is filled up with 0.</summary>
    private void ForwardBlock(float* block, int rowsLeft, ComplexLanes* target, int worker)
    {
        int pitch = tails[worker].Pitch;
        if (rowsLeft < RowFft.BlockRows)
        {
            new Span<float>(block + rowsLeft * pitch, (RowFft.BlockRows - rowsLeft) * pitch).Clear();
        }

        rows.Forward(block, pitch, target, tileStride, ScratchOf(worker));
    }

    private void ForwardMiddle(ComplexLanes* plane, int filled, int worker)
    {
        for (int tile = 0; middle is not null && tile < Tiles; tile++, plane += tileStride)
        {
            new Span<ComplexLanes>(plane + filled, Grid.Height - filled).Clear();
            middle.Forward(plane, ScratchOf(worker));
        }
    }

    private void InverseGroup(Spectrum spectrum, Shape corner, int group, float* values, int pitch, int worker)
    {
        ComplexLanes* start = GroupStart(spectrum, group);
        int count = RowsIn(corner, group);
        for (int tile = 0; tile < Tiles; tile++)
        {
            middle?.Inverse(start + (long)tile * tileStride, ScratchOf(worker));
            new Span<ComplexLanes>(start + (long)tile * tileStride + count, Lanes.RoundUp(count, RowFft.BlockRows) - count).Clear();
        }

        RealGrid tail = tails[worker];
        for (int y = 0; y < count; y += RowFft.BlockRows)
        {
            bool fits = count - y >= RowFft.BlockRows && pitch == tail.Pitch;
            rows.Inverse(start + y, tileStride, fits ? values + (long)y * pitch : tail.Row(0), tail.Pitch, ScratchOf(worker));
            for (int i = 0; !fits && i < Math.Min(RowFft.BlockRows, count - y); i++)
            {
                tail.WholeRow(i)[..pitch].CopyTo(new Span<float>(values + (long)(y + i) * pitch, pitch));
            }
        }
    }

    private void TransformLines(Spectrum spectrum, Team team, bool inverse) => ForLines(team, (line, buffer, worker) =>
    {
        ComplexLanes* values = OpenLine(spectrum, Grid, line, buffer);
        if (inverse)
        {
            InverseLine(values, worker);
        }
        else
        {
            ForwardLine(values, worker);
        }

        CloseLine(spectrum, Grid, line, values);
    });

    private void ForLines(Team team, LineTask body)
    {
        var buffers = new ComplexLanes[team.Size][];
        team.ForApart(Lines, (line, worker) =>
        {
            fixed (ComplexLanes* buffer = buffers[worker] ??= new ComplexLanes[LineBufferLength])
            {
                body(line, buffer, worker);
            }
        });
    }

    private ComplexLanes* ScratchOf(int worker) => scratch + (long)worker * scratchStride;

    private ComplexLanes* GroupStart(Spectrum spectrum, int group) => spectrum.Values + group * (middle is null ? GroupRows : planeStride);

    private ComplexLanes* LineStart(Spectrum spectrum, int line) => spectrum.Values + (long)(line / LinesPerTile) * tileStride + line % LinesPerTile;
}

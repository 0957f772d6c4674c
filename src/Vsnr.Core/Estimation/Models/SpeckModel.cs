using Vsnr.Filling;
using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>
/// Finds stripes that ran into the clipping, once other noise has been taken off. Their clipped pixels form thin runs along one axis,
/// whereas those of the specimen and of the photon noise have no direction.
/// </summary>
internal sealed class SpeckModel : IModel
{
    private const int Window = 1024;

    // The runs along one axis hold at least so many pixels, and so many times those of the runs along the other.
    private const int Fewest = 30;
    private const double Lead = 4;

    public Layer Layer => Layer.Specks;

    public IEnumerable<Candidate> Propose(Residual residual)
    {
        if (residual.Settled is not { } model || (model.Blanks.ClipLow ?? model.Blanks.ClipHigh) is null)
        {
            return [];
        }

        Problem planes = StraightView.Few(StraightView.Middle(residual.Planes, Window, Window), Window * Window);
        (long inColumns, long inRows) = (0, 0);
        for (int z = 0; z < planes.Shape.Depth; z++)
        {
            Specks specks = new(planes, z, model.Blanks);
            for (int y = 0; y < planes.Shape.Height; y++)
            {
                (int[] down, int[] along) = (specks.In(y, columns: true), specks.In(y, columns: false));
                (inColumns, inRows) = (inColumns + down.Except(along).Count(), inRows + along.Except(down).Count());
            }
        }

        Dropouts filter = new() { Angle = inColumns > inRows ? 90 : 0, Clipped = true, Level = 1 };
        return Math.Max(inColumns, inRows) > Math.Max(Fewest, Lead * Math.Min(inColumns, inRows)) ? [new Candidate(Standing.Clear, filter) { Model = model }] : [];
    }
}

using Vsnr.Execution;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>Goes through the ridges of a periodogram, and has each judged.</summary>
/// <param name="hints">Directions in which the user expects stripes.</param>
/// <param name="range">The spread of the image's values.</param>
/// <param name="lattice">Whether the specimen is periodic.</param>
/// <param name="team">The threads.</param>
internal sealed class RidgeSearch(IReadOnlyList<Direction> hints, double range, bool lattice, Team team)
{
    private const int MostFamilies = 3;

    // In the calm parts of an image the specimen's edges are silent, so stripes that show there at all make one of the best rays.
    private const int MostRays = 4, MostCalmRays = 2;

    /// <summary>Whether a ray leaves a family's ridge while that still has power.</summary>
    public static bool IsApart(Family family, Direction direction) =>
        family.Direction.To(direction) > Math.Clamp(double.RadiansToDegrees(family.Reach * Math.Max(1, family.Main.Width) / 2), 8, 20);

    /// <summary>The ridges of a periodogram other than those of the known families, the clearest first.</summary>
    public List<Sighting> Find(Periodogram spectrum, IReadOnlyList<Family> known)
    {
        List<Family> families = [.. known];
        List<Sighting> sightings = [];
        List<Ray> rays = [.. RayScan.Candidates(spectrum, known.Count == 0 && spectrum.Field.Influence.Redescends ? MostCalmRays : MostRays, team), .. hints.Select(hint => new Ray(hint, 0, double.MaxValue))];
        bool IsNew(Direction direction) => families.All(family => IsApart(family, direction));

        // The first ray gets all threads. The others, which are mostly nothing, get one each.
        for (int batch = known.Count == 0 ? 1 : 2; rays.RemoveAll(ray => !IsNew(ray.Direction)) >= 0 && rays.Count > 0; batch = 2)
        {
            Ray[] taken = [.. rays.Take(batch)];
            var judged = new Sighting?[taken.Length];
            rays.RemoveRange(0, taken.Length);
            team.For(taken.Length, (i, _) => judged[i] =
                new RidgeJudge(taken[i], IsHinted(taken[i]), families, range, lattice, taken.Length == 1 ? team : team.Part(1)).Judge(spectrum));
            foreach ((Ray ray, Sighting? sighting) in taken.Zip(judged))
            {
                if (sighting is not null && IsNew(sighting.Family.Direction) && (families.Count < MostFamilies || IsHinted(ray)))
                {
                    sightings.Add(sighting);
                    if (sighting.IsStripes)
                    {
                        families.Add(sighting.Family);
                        rays.RemoveAll(other => known.Count == 0 && !IsHinted(other) && other.Score < Overshadowed * ray.Score);
                    }
                }
            }
        }

        return sightings;
    }

    private bool IsHinted(Ray ray) => hints.Any(hint => hint.To(ray.Direction) <= ray.Error);
}

namespace Vsnr.Estimation;

/// <summary>Which parts of a sample are looked at. The budgets keep detection cheaper than the solve, whatever the size.</summary>
internal static class Windows
{
    private const int SurveyPixels = 1_100_000;
    private const int MostSurveyTiles = 24;
    private const int WholePixels = 1_500_000;
    private const int PilotPixels = 330_000;
    private const int MostPilotPlanes = 4;
    private const int Longest = 2048;

    /// <summary>The tiles in which stripes are sought at the first look (0) or the second (1). A sample that is too small for two is seen whole in both.</summary>
    public static Region[] ForSurvey(Sample sample, int look)
    {
        int count = (int)Math.Clamp(Math.Max(SurveyPixels, sample.Shape.Count / 16) / sample.Tiles[0].Area, 1, MostSurveyTiles);
        return sample.Tiles.Length < 2 * count ? sample.Tiles : sample.Tiles[(look * count)..((look + 1) * count)];
    }

    /// <summary>Windows where the first family is clearest: whole planes if they are small, else as long as its stripes need.</summary>
    public static Region[] ForPilot(Sample sample, Region[] tiles, IReadOnlyList<Sighting> sightings)
    {
        (int width, int height, int depth) = sample.Shape;
        long area = (long)width * height, budget = Math.Clamp(area / 12, PilotPixels, WholePixels);
        if (area > WholePixels)
        {
            (Direction direction, Scale scale) = (sightings[0].Family.Direction, sightings[0].Family.Main);
            (int alongRoom, int acrossRoom) = direction.IsSteep ? (height, width) : (width, height);
            bool slender = sightings.Count == 1 && direction.To(direction.NearestAxis) < 5;
            int along = Math.Min(alongRoom, (int)Math.Clamp(slender ? 12 * scale.Length : 0, Math.Sqrt(budget), Longest));
            int across = (int)Math.Min(budget / along, Math.Min(acrossRoom, 2 * Longest));
            along = (int)Math.Min(budget / across, 2 * Longest);
            (width, height) = direction.IsSteep ? (across, along) : (along, across);
        }

        int count = (int)Math.Clamp(WholePixels / ((long)width * height), 1, Math.Min(depth, MostPilotPlanes));
        return [.. Enumerable.Range(0, tiles.Length).OrderByDescending(sightings[0].Coverage!.In)
            .Select(i => sample.Around(tiles[i], width, height)).Distinct().Take(count)];
    }
}

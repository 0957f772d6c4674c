namespace Vsnr;

/// <summary>What took the picture. Naming it tells detection which kinds of noise to look for. The numbers never change.</summary>
public enum Instrument
{
    /// <summary>Not known: every kind of noise is sought.</summary>
    Auto = 0,

    /// <summary>A light-sheet microscope.</summary>
    LightSheet = 1,

    /// <summary>An electron microscope that images a face cut by an ion beam.</summary>
    FibSem = 2,

    /// <summary>An atomic force or scanning tunnelling microscope.</summary>
    Probe = 3,

    /// <summary>A reconstructed slice of a tomogram.</summary>
    CtSlice = 4,

    /// <summary>A tomogram's projections, before reconstruction.</summary>
    Sinogram = 5,

    /// <summary>A camera or a line sensor.</summary>
    Camera = 6,

    /// <summary>A confocal, two-photon or electron microscope that scans line by line.</summary>
    Scanning = 7,

    /// <summary>Tiles or strips that were stitched together.</summary>
    Mosaic = 8,
}

namespace Vsnr.Settings;

/// <summary>The words for each <see cref="Instrument"/>, in the order of their numbers.</summary>
internal static class InstrumentTable
{
    public static readonly Choice[] All =
    [
        new("auto", "Automatic", "Looks for every kind of noise."),
        new("light_sheet", "Light sheet", "Shadows and streaks along the light, parallel or in a fan."),
        new("fib_sem", "FIB-SEM", "Curtains along the ion beam."),
        new("probe", "Scanning probe (AFM, STM)", "Steps between scan lines, and scars."),
        new("ct_slice", "CT slice", "Rings and arcs around the axis of rotation."),
        new("sinogram", "Sinogram", "The lines that faulty detector pixels leave, which become rings."),
        new("camera", "Camera or line sensor", "Rows and columns that differ in offset or gain."),
        new("scanning", "Confocal, two-photon or SEM", "Uneven scan lines, and electrical pick-up."),
        new("mosaic", "Stitched mosaic", "Shading that repeats from tile to tile, and seams."),
    ];
}

namespace Vsnr;

/// <summary>What writing a result did to some rows.</summary>
/// <param name="Norm">The norm of the noise.</param>
/// <param name="Clipped">As in <see cref="PlaneFigures"/>.</param>
/// <param name="Filled">As in <see cref="PlaneFigures"/>.</param>
/// <param name="Sampled">The pixels on which rounding was tried; none if the result is of floats.</param>
/// <param name="Meant">The sum of their noise's squares.</param>
/// <param name="Done">The sum of their noise times what was taken off after rounding.</param>
internal readonly record struct Changes(double Norm, long Clipped, long Filled, long Sampled, double Meant, double Done)
{
    public static Changes operator +(Changes a, Changes b) =>
        new(double.Hypot(a.Norm, b.Norm), a.Clipped + b.Clipped, a.Filled + b.Filled, a.Sampled + b.Sampled, a.Meant + b.Meant, a.Done + b.Done);
}

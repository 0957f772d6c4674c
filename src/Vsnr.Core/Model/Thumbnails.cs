namespace Vsnr;

/// <summary>Small grey pictures of one plane: before, after, and their difference.</summary>
/// <param name="Plane">The plane, counted in its stack.</param>
/// <param name="Width">Of each picture.</param>
/// <param name="Height">Of each picture.</param>
/// <param name="Reach">The difference that is shown as white. Black is as much below 0.</param>
/// <param name="Greys">The three pictures, one after another and row by row.</param>
internal sealed record Thumbnails(int Plane, int Width, int Height, double Reach, byte[] Greys);

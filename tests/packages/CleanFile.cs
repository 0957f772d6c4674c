// tests/c/clean_file.c in C#, on the NuGet package. It prints the width of its vectors.
using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using Vsnr;

int[] size = [.. args[1..4].Select(text => int.Parse(text, CultureInfo.InvariantCulture))];
var shape = new Shape(size[0], size[1], size[2]);
float[] input = MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(args[4])).ToArray();
float[] result = new float[input.Length];

using var denoiser = new Denoiser(SettingsFile.Parse(args[0]));
denoiser.Denoise(Image.Of(input, shape), Image.Of(result, shape));
File.WriteAllBytes(args[5], MemoryMarshal.AsBytes(result.AsSpan()));
Console.WriteLine(Vector<float>.Count);

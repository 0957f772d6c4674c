// Puts simulated stripes on a generated image, then finds and removes them.
using Vsnr;

var shape = new Shape(Width: 256, Height: 192);
float[] truth = [.. Enumerable.Range(0, (int)shape.Count).Select(i => double.Hypot(i % 256 - 128, i / 256 - 96) < 50 ? 200f : 100f)];
float[] striped = new float[shape.Count], cleaned = new float[shape.Count];

var curtains = new Options { Filters = [new Gabor { Angle = 90, Length = 200, Width = 1 }] };
new NoiseSimulator { Sigma = 10, Seed = 1 }.Apply(Image.Of(truth, shape), curtains, new Outputs { Result = Image.Of(striped, shape) });

using var denoiser = new Denoiser();
Report report = denoiser.Denoise(Image.Of(striped, shape), Image.Of(cleaned, shape));

Console.WriteLine(SettingsFile.Format(report.Options));
Console.WriteLine(FormattableString.Invariant($"mean error: {MeanError(striped):F1} before, {MeanError(cleaned):F1} after"));

double MeanError(float[] pixels) => pixels.Zip(truth, (pixel, right) => Math.Abs(pixel - right)).Average();

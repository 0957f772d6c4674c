using System.Globalization;
using System.Text;

namespace Vsnr.Settings;

/// <summary>A kernel's pixels in a settings file: its size, then one "row:" line for each row of each plane.</summary>
internal sealed class KernelText
{
    public const string RowKey = "row";
    private const string PrecisionKey = "precision";
    private static readonly string[] SizeKeys = ["kernel_width", "kernel_height", "kernel_depth"];

    private readonly int[] size = [0, 0, 1];
    private readonly List<double> values = [];
    private bool single;
    private int rowLength;

    public static ArgumentException TooLarge() =>
        new($"the kernels are too large for a settings file, which holds at most {Limits.SettingsBytes} bytes; crop them to the pattern");

    public static void Write(StringBuilder text, Kernel kernel)
    {
        // Most kernels come from float images, whose values take half as many digits when written as such.
        bool single = true;
        foreach (double value in kernel.Values)
        {
            single &= (float)value == value;
        }

        SettingsFile.Write(text, PrecisionKey, single ? "single" : "double");
        for (int row = 0; row < kernel.Shape.Rows; row++)
        {
            text.Append(RowKey).Append(':');
            foreach (double value in kernel.Values.Slice(row * kernel.Shape.Width, kernel.Shape.Width))
            {
                text.Append(' ').Append(single ? ((float)value).ToString("R", CultureInfo.InvariantCulture) : ValueText.Format(value));
            }

            if (text.Append('\n').Length > Limits.SettingsBytes)
            {
                throw TooLarge();
            }
        }
    }

    /// <summary>Takes the line if it is about the kernel's pixels.</summary>
    public bool Take(Line line)
    {
        if (Words.Same(line.Key, RowKey))
        {
            string[] words = Document.WordsOf(line.Value);
            Require.That(words.Length > 0, "the row's length", 0, "at least 1");
            Require.That(rowLength == 0 || words.Length == rowLength, "the row's length", words.Length, $"{rowLength}, like the rows above");
            rowLength = words.Length;
            values.AddRange(words.Select(Pixel));
        }
        else if (Words.Same(line.Key, PrecisionKey))
        {
            single = ValueText.Choice(PrecisionKey, line.Value, "single", "double") == 0;
        }
        else if (Array.FindIndex(SizeKeys, key => Words.Same(line.Key, key)) is >= 0 and int axis)
        {
            size[axis] = ValueText.Whole(SizeKeys[axis], ValueText.Number(SizeKeys[axis], line.Value));
            Require.That(size[axis] is >= 1 and <= Limits.Side, SizeKeys[axis], size[axis], $"from 1 to {Limits.Side}");
        }
        else
        {
            return false;
        }

        return true;
    }

    /// <summary>The kernel, with the prior and the weight of <paramref name="weighted"/>. The rows tell a width or a height that was left out.</summary>
    public Kernel Build(Filter weighted)
    {
        if (rowLength == 0)
        {
            throw new ArgumentException("the kernel has no pixels; give them on lines such as \"row: 1 2 1\"");
        }

        int rows = values.Count / rowLength;
        var shape = new Shape(size[0] > 0 ? size[0] : rowLength, size[1] > 0 ? size[1] : Math.Max(1, rows / size[2]), size[2]);
        if (shape.Width != rowLength || shape.Rows != rows)
        {
            throw new ArgumentException($"a kernel of {shape} needs {shape.Rows} rows of {shape.Width} values, but there are {rows} of {rowLength}");
        }

        double[] pixels = [.. values.Select(value => single ? (float)value : value)];
        return new Kernel(Image.Of(pixels, shape), weighted);
    }

    private static double Pixel(string word)
    {
        double value = ValueText.Number("a kernel's value", word);
        Require.Finite("a kernel's value", value, "a pixel of the pattern");
        return value;
    }
}

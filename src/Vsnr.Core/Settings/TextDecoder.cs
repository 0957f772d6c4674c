using System.Text;
using System.Text.Unicode;

namespace Vsnr.Settings;

/// <summary>Turns the bytes of a file into text, whichever way an editor saved it.</summary>
internal static class TextDecoder
{
    // UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
    private static readonly Encoding[] Marked =
        [Encoding.UTF32, new UTF32Encoding(bigEndian: true, byteOrderMark: true), Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF8];

    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        foreach (Encoding encoding in Marked)
        {
            if (bytes.StartsWith(encoding.Preamble))
            {
                return encoding.GetString(bytes[encoding.Preamble.Length..]);
            }
        }

        // Keys and values are ASCII, so in UTF-16 the zero bytes gather on one side of each pair.
        Span<int> zeros = [0, 0];
        for (int i = 0; i < bytes.Length; i++)
        {
            zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
        }

        if (Math.Abs(zeros[0] - zeros[1]) > bytes.Length / 8)
        {
            return (zeros[0] > zeros[1] ? Encoding.BigEndianUnicode : Encoding.Unicode).GetString(bytes);
        }

        // Which code page it is only matters to comments; they agree on ASCII and the no-break space.
        return (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes);
    }
}

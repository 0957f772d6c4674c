using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Vsnr.Native;

/// <summary>Checked access to what a C caller passes, and stable addresses for what it gets back.</summary>
internal static unsafe class Pointers
{
    public static T* NotNull<T>(T* pointer, string name)
        where T : unmanaged => pointer is null ? throw new ArgumentException($"{name} is a null pointer") : pointer;

    /// <summary>The value behind a parameter that may not be null.</summary>
    public static ref T Required<T>(T* pointer, string name)
        where T : unmanaged => ref *NotNull(pointer, name);

    /// <summary>Where a new handle will go, cleared so that a failure leaves null there.</summary>
    public static ref nint Cleared(nint* handle, string name)
    {
        Required(handle, name) = 0;
        return ref *handle;
    }

    /// <summary>Writes to a parameter that may be null.</summary>
    public static void SetIfWanted<T>(T* pointer, T value)
        where T : unmanaged
    {
        if (pointer is not null)
        {
            *pointer = value;
        }
    }

    public static string Text(byte* text, string name) =>
        Encoding.UTF8.GetString(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(NotNull(text, name)));

    /// <summary>UTF-8 ended by a zero, in an array that never moves.</summary>
    public static byte[] Pinned(string text)
    {
        byte[] bytes = GC.AllocateArray<byte>(Encoding.UTF8.GetByteCount(text) + 1, pinned: true);
        Encoding.UTF8.GetBytes(text, bytes);
        return bytes;
    }

    /// <summary>The start of an array that was allocated as pinned.</summary>
    public static T* Into<T>(T[] pinned)
        where T : unmanaged => (T*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(pinned));

    /// <summary>The address of a UTF-8 literal, which the compiler ends with a zero.</summary>
    public static byte* Constant(ReadOnlySpan<byte> literal) => (byte*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(literal));
}

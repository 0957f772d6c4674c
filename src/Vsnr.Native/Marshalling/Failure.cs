using System.Text.Unicode;

namespace Vsnr.Native;

/// <summary>Turns an exception into a status and this thread's last error.</summary>
/// <remarks>Each export has its own try block: a shared one would need a closure, whose allocation could throw outside it.</remarks>
internal static unsafe class Failure
{
    private const int MessageBytes = 4096;

    [ThreadStatic]
    private static byte[]? message;

    /// <summary>The last error's text, ended by a zero.</summary>
    public static byte* Message => message is null ? Pointers.Constant(""u8) : Pointers.Into(message);

    /// <summary>Never throws, even when memory has run out.</summary>
    public static Status Record(Exception error)
    {
        while (error is AggregateException or TypeInitializationException && error.InnerException is { } cause)
        {
            error = cause;
        }

        Status status = error switch
        {
            InvalidHandleException => Status.InvalidHandle,
            OperationCanceledException => Status.Cancelled,
            OutOfMemoryException => Status.OutOfMemory,
            ArgumentException => Status.InvalidArgument,
            _ => Status.InternalError,
        };

        try
        {
            message ??= GC.AllocateArray<byte>(MessageBytes, pinned: true);
            Utf8.FromUtf16(Describe(error, status), message.AsSpan(..^1), out _, out int length);
            message[length] = 0;
        }
        catch (OutOfMemoryException)
        {
            return Status.OutOfMemory;
        }

        return status;
    }

    private static string Describe(Exception error, Status status) => status switch
    {
        Status.Cancelled => "the call was cancelled",
        Status.OutOfMemory when error is not InsufficientMemoryException =>
            "memory ran out; free some, raise the process's limit, or pass a smaller image (for a volume, set memory_limit)",
        Status.InternalError => $"VSNR has a fault; please report it with this text: {error}",
        _ => error.Message,
    };
}

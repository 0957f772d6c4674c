namespace Vsnr.Native;

/// <summary>The collector only runs when the engine allocates, so an idle engine would keep its last job's garbage.</summary>
internal static class Garbage
{
    private const long WorthReturning = 64 << 20;

    private static long survivors;

    /// <summary>Gives the managed heap's unused memory back to the system, if it has grown by much.</summary>
    public static void ReturnIfLarge()
    {
        if (GC.GetTotalMemory(forceFullCollection: false) - Volatile.Read(ref survivors) > WorthReturning)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            Volatile.Write(ref survivors, GC.GetTotalMemory(forceFullCollection: false));
        }
    }
}

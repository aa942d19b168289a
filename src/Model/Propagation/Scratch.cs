using System.Runtime.CompilerServices;

namespace MbiSbm.Model;

/// <summary>Room for one block's fields that each thread keeps, so that a sweep allocates none.</summary>
internal static unsafe class Scratch<T>
    where T : unmanaged
{
    [ThreadStatic]
    private static T[]? _room;

    /// <summary>The room is pinned, and is the caller's until this thread asks again.</summary>
    public static void* For(int length)
    {
        if (_room is null || _room.Length < length)
        {
            _room = GC.AllocateUninitializedArray<T>(length, pinned: true);
        }

        return Unsafe.AsPointer(ref _room[0]);
    }
}

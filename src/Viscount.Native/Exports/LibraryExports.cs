using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Viscount.Native;

/// <summary>The header's section on the library. The header gives the contract of every export.</summary>
internal static unsafe class LibraryExports
{
    [UnmanagedCallersOnly(EntryPoint = "viscount_abi")]
    public static int Abi() => 1;

    [UnmanagedCallersOnly(EntryPoint = "viscount_error")]
    public static byte* Error() => Fault.Message;

    [UnmanagedCallersOnly(EntryPoint = "viscount_free")]
    public static Status Free(ulong handle)
    {
        try
        {
            Handles.Free(handle);
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_token_new")]
    public static Status NewToken(ulong* token)
    {
        try
        {
            Caller.NewHandle(token) = Handles.Add(new CancellationTokenSource());
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_token_cancel")]
    public static Status Cancel(ulong token)
    {
        try
        {
            Handles.Get<CancellationTokenSource>(token, "a token").Cancel();
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_get")]
    public static Status Get(ulong handle, Field field, byte* buffer, long capacity, long* size)
    {
        try
        {
            Caller.RequireRoom(buffer, capacity, 0);
            var writer = FieldWriter.Into(buffer, capacity);
            var held = handle == 0 ? null : Handles.Get<IHasFields>(handle, "anything with fields");
            if (!(held?.Write(field, writer) ?? WriteOwn(field, writer)))
            {
                throw new ArgumentException($"The handle has no field {(int)field}.");
            }

            if (size is not null)
            {
                *size = writer.Size;
            }

            return buffer is null ? Status.Ok : Fault.UnlessItFits(writer.Size, capacity);
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    private static bool WriteOwn(Field field, FieldWriter writer) => field switch
    {
        Field.Version => writer.Text(typeof(Scene).Assembly.GetName().Version!.ToString(3)),
        Field.VectorBits => writer.Number(Vector256.IsHardwareAccelerated ? 256 : 128),
        Field.MeasureNames => writer.Text(Measure.All.Select(measure => measure.Name)),
        Field.Handles => writer.Number(Handles.Count),
        Field.Allocated => writer.Number(GC.GetAllocatedBytesForCurrentThread()),
        _ => throw new BadHandleException("The handle is 0."),
    };
}

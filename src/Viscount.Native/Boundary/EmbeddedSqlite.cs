using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Viscount.Native;

/// <summary>Loads SQLite, when a GeoPackage first needs it, from the copy inside this library.</summary>
internal static partial class EmbeddedSqlite
{
    private const uint CloseOnExec = 1;

    private static readonly Lazy<nint> Library = new(Load, LazyThreadSafetyMode.PublicationOnly);

    public static void Register() => NativeLibrary.SetDllImportResolver(
        typeof(SQLitePCL.SQLite3Provider_e_sqlite3).Assembly, (name, _, _) => name == "e_sqlite3" ? Library.Value : 0);

    private static nint Load()
    {
        // A file in memory needs no folder that may be both written and run from, which containers often lack. It stays
        // open, or the loader would take the next library that came by the same path for this one.
        if (OperatingSystem.IsLinux() && CreateInMemory("sqlite", CloseOnExec) is >= 0 and int descriptor)
        {
            Unpack(new FileStream(new SafeFileHandle(descriptor, ownsHandle: false), FileAccess.Write));
            if (NativeLibrary.TryLoad($"/proc/self/fd/{descriptor}", out nint library))
            {
                return library;
            }
        }

        var folder = Directory.CreateTempSubdirectory("viscount");
        try
        {
            string path = Path.Combine(folder.FullName, "e_sqlite3.dll");
            Unpack(File.Create(path));
            return NativeLibrary.Load(path);
        }
        finally
        {
            // Windows cannot delete a library that is loaded.
            if (!OperatingSystem.IsWindows())
            {
                folder.Delete(recursive: true);
            }
        }
    }

    private static void Unpack(FileStream file)
    {
        using (file)
        {
            using var copy = typeof(EmbeddedSqlite).Assembly.GetManifestResourceStream("sqlite")!;
            copy.CopyTo(file);
        }
    }

    [LibraryImport("libc", EntryPoint = "memfd_create", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int CreateInMemory(string name, uint flags);
}

using System.Buffers.Binary;
using System.Text.Json;
using Microsoft.AspNetCore.Http;

namespace Viscount.Cli.Viewer;

/// <summary>Sends answers. Each is made whole first, so that a failure can still be sent in its place.</summary>
internal static class Reply
{
    public static Task File(HttpContext context, string type, Action<Stream> write)
    {
        using var buffer = new MemoryStream();
        write(buffer);
        return Bytes(context, type, buffer.GetBuffer().AsMemory(0, (int)buffer.Length));
    }

    public static Task Bytes(HttpContext context, string type, ReadOnlyMemory<byte> bytes)
    {
        (context.Response.ContentType, context.Response.ContentLength) = (type, bytes.Length);
        return context.Response.Body.WriteAsync(bytes, context.RequestAborted).AsTask();
    }

    /// <summary>Little-endian doubles, for what would be too long as JSON.</summary>
    public static Task Doubles(HttpContext context, ReadOnlySpan<double> values)
    {
        byte[] bytes = new byte[sizeof(double) * values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(sizeof(double) * i), values[i]);
        }

        return Bytes(context, "application/octet-stream", bytes);
    }

    /// <summary>An object with the members written, or null if there is no writer.</summary>
    public static Task Json(HttpContext context, Action<Utf8JsonWriter>? members) => members is null
        ? Bytes(context, "application/json", "null"u8.ToArray())
        : File(context, "application/json", stream =>
        {
            using var json = new Utf8JsonWriter(stream);
            json.WriteStartObject();
            members(json);
            json.WriteEndObject();
        });

    /// <summary>Writes null for what JSON has no number for.</summary>
    public static void WriteFinite(this Utf8JsonWriter json, double value)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumberValue(value);
        }
        else
        {
            json.WriteNullValue();
        }
    }

    public static void WriteNumbers(this Utf8JsonWriter json, params ReadOnlySpan<double> values)
    {
        json.WriteStartArray();
        foreach (double value in values)
        {
            json.WriteNumberValue(value);
        }

        json.WriteEndArray();
    }

    public static void WriteArray<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            write(item);
        }

        json.WriteEndArray();
    }
}

using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Viscount.Cli.Running;

namespace Viscount.Cli.Viewer;

/// <summary>
/// Kestrel on the loopback address: it guards every request, serves the embedded page, and hands the rest to the API.
/// </summary>
internal sealed class ViewerServer : IAsyncDisposable
{
    /// <summary>The largest file that can be dropped on the page.</summary>
    public const long MostUploadBytes = 256_000_000;

    private readonly WebApplication _app;
    private readonly ViewerApi _api;

    private ViewerServer(ViewerApi api, int port)
    {
        // The empty builder reads no settings file and no environment, so nothing can add another address.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, NoLifetime>();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(IPAddress.Loopback, port);
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = MostUploadBytes;
        });
        (_app, _api) = (builder.Build(), api);
        _app.Run(Handle);
    }

    public Uri Address => new(_app.Urls.Single());

    /// <summary>Starts serving, on any free port if that is 0.</summary>
    public static async Task<ViewerServer> Start(ViewerApi api, int port)
    {
        var server = new ViewerServer(api, port);
        try
        {
            await server._app.StartAsync();
            return server;
        }
        catch (Exception e) when (e is IOException or System.Net.Sockets.SocketException)
        {
            await server.DisposeAsync();
            throw new LimitException(
                $"port {port} is in use or not allowed; choose another with --port, or leave it out to take a "
                    + "free one");
        }
    }

    public ValueTask DisposeAsync() => _app.DisposeAsync();

    /// <summary>
    /// Another site can reach loopback through its visitor's browser, by name rebinding or by a plain request.
    /// Rebinding shows in the host's name. The port may be any, since a forwarded one differs from ours.
    /// </summary>
    private static void RequireOwnPage(HttpRequest request)
    {
        if (request.Host.Host.ToLowerInvariant() is not ("127.0.0.1" or "localhost" or "[::1]"))
        {
            throw new BadHttpRequestException(
                "The Host header does not name this server.", StatusCodes.Status403Forbidden);
        }

        bool foreignOrigin = request.Headers.Origin.Count > 0 && request.Headers.Origin != $"http://{request.Host}";
        if (foreignOrigin
            || (request.Path != "/" && request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site"))
        {
            throw new BadHttpRequestException(
                "Requests from other origins are refused.", StatusCodes.Status403Forbidden);
        }
    }

    private static async Task SendPageFile(HttpContext context)
    {
        string name = context.Request.Path == "/" ? "index.html" : context.Request.Path.Value![1..];
        await using var file = (HttpMethods.IsGet(context.Request.Method)
            ? typeof(ViewerServer).Assembly.GetManifestResourceStream($"page/{name}")
            : null)
            ?? throw new BadHttpRequestException("There is no such page.", StatusCodes.Status404NotFound);
        context.Response.ContentType = Path.GetExtension(name) switch
        {
            ".js" => "text/javascript",
            ".css" => "text/css",
            ".svg" => "image/svg+xml",
            _ => "text/html",
        } + "; charset=utf-8";
        await file.CopyToAsync(context.Response.Body);
    }

    private async Task Handle(HttpContext context)
    {
        var headers = context.Response.Headers;
        (headers.ContentSecurityPolicy, headers.XContentTypeOptions, headers.CacheControl) =
            ("default-src 'self'; frame-ancestors 'none'", "nosniff", "no-store");
        try
        {
            RequireOwnPage(context.Request);
            await (context.Request.Path.StartsWithSegments("/api", out var route)
                ? _api.Answer(route.Value ?? "", context)
                : SendPageFile(context));
        }
        catch (Exception e) when (e is IOException or MemoryLimitException or LimitException or NotSupportedException
            && !context.Response.HasStarted)
        {
            context.Response.StatusCode = (e as BadHttpRequestException)?.StatusCode ?? StatusCodes.Status400BadRequest;
            string message = e is ConflictException refused
                ? $"{refused.Conflict.Describe(OptionStyle.Flags)}."
                : e.Message;
            await Reply.Json(context, json => json.WriteString("error", message));
        }
    }

    /// <summary>Leaves Ctrl+C to the tool, which ends at once.</summary>
    private sealed class NoLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}

namespace Viscount.IO;

/// <summary>A view any part of which may be missing, so that a file's columns can supply it.</summary>
public readonly record struct PartialView
{
    /// <summary>As <see cref="View.Range"/>.</summary>
    public double? Range { get; init; }

    /// <summary>As <see cref="View.Bearing"/>.</summary>
    public double? Bearing { get; init; }

    /// <summary>As <see cref="View.Fov"/>.</summary>
    public double? Fov { get; init; }

    /// <summary>As <see cref="View.Eye"/>.</summary>
    public double? Eye { get; init; }

    /// <summary>
    /// Whether an observer may have a fov with no bearing, as the candidates of a cover may. It then faces north.
    /// </summary>
    public bool MayLackBearing { get; init; }

    /// <summary>The view with these parts, and its own defaults for the missing ones.</summary>
    public View ToView() => new() { Range = Range, Bearing = Bearing ?? 0, Fov = Fov, Eye = Eye };
}

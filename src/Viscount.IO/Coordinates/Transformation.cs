namespace Viscount.IO.Coordinates;

/// <summary>Takes points from one system to another, through WGS 84 where their datums differ.</summary>
internal sealed record Transformation(Crs From, Crs To, DatumShift? Outward = null, DatumShift? Inward = null)
{
    // A shift is tried this many degrees beyond its area, if none holds at the place itself.
    private const double Margin = 0.5;

    /// <summary>What a user should know of its accuracy, as clauses that each start with a comma; or nothing.</summary>
    public string Caveats => string.Concat(
        new[] { Outward, Inward }.OfType<DatumShift>()
            .Select(shift => $", by the datum shift {shift.Name}" + (shift.Accuracy is { } metres
                ? FormattableString.Invariant($", whose stated accuracy is {metres} m")
                : ""))
            .Concat(new[] { From, To }.Where(system => system.IsDatumAssumed)
                .Select(system => $", with the unknown datum of {system.Label} taken as WGS 84")));

    /// <summary>The transformation that suits a place, or null if none is known.</summary>
    /// <param name="from">The system of the points.</param>
    /// <param name="to">The system that they are wanted in.</param>
    /// <param name="place">A longitude from Greenwich and a latitude, which may be off by a kilometre.</param>
    public static Transformation? Between(Crs from, Crs to, Point place)
    {
        DatumShift? ShiftOf(Crs system) => system.OwnShift
            ?? SystemTable.Shifts(system.Datum).OrderByDescending(shift => shift.HoldsAt(place, 0))
                .FirstOrDefault(shift => shift.HoldsAt(place, Margin));

        if (!from.IsComputed || !to.IsComputed || from.Datum is null || to.Datum is null)
        {
            return null;
        }

        var (outward, inward) = from.Datum == to.Datum ? (null, null) : (ShiftOf(from), ShiftOf(to));
        bool meetInWgs84 =
            (outward is not null || from.Datum == Crs.Wgs84Datum) && (inward is not null || to.Datum == Crs.Wgs84Datum);
        return from.Datum == to.Datum || meetInWgs84 ? new(from, to, outward, inward) : null;
    }

    /// <summary>Not finite if the point has no place in the other system.</summary>
    public Point Apply(Point point)
    {
        var place = From.ToDegrees(point);
        if (!(Math.Abs(place.X) <= 360 && Math.Abs(place.Y) <= 90))
        {
            return new(double.NaN, 0);
        }

        place = Outward?.ToWgs84(place) ?? place;
        return To.FromDegrees(Inward?.FromWgs84(place) ?? place);
    }
}

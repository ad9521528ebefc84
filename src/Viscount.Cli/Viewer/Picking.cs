namespace Viscount.Cli.Viewer;

/// <summary>Finds what a pointer is over. It decides no visibility, so doubles will do.</summary>
internal static class Picking
{
    /// <summary>The segment nearest to a point and within a distance of it, in units of y; or −1. Takes O(n).</summary>
    public static int Nearest(Scene scene, Point p, double within)
    {
        var (lengths, nearest, least) = (scene.UnitLengthsAt(p), -1, within * within);
        double aspect = lengths.X / lengths.Y;
        Point Between(Point from, Point to) => new((to.X - from.X) * aspect, to.Y - from.Y);
        for (int s = 0; s < scene.Segments.Length; s++)
        {
            Point a = Between(p, scene.Segments[s].A);
            Point along = Between(scene.Segments[s].A, scene.Segments[s].B);
            double t =
                Math.Clamp(-((a.X * along.X) + (a.Y * along.Y)) / ((along.X * along.X) + (along.Y * along.Y)), 0, 1);
            double x = a.X + (t * along.X), y = a.Y + (t * along.Y);
            (nearest, least) = (x * x) + (y * y) < least ? (s, (x * x) + (y * y)) : (nearest, least);
        }

        return nearest;
    }
}

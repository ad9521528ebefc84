namespace Viscount.Cli;

/// <summary>Properties of the library's values that several commands ask about.</summary>
internal static class Shorthands
{
    extension(Bounds box)
    {
        public double Width => box.MaxX - box.MinX;

        public double Height => box.MaxY - box.MinY;
    }

    extension(Scene scene)
    {
        public int OpenCount => scene.Blocking.Count(Blocking.None);

        public int OneWayCount => scene.Blocking.Count(Blocking.Left) + scene.Blocking.Count(Blocking.Right);
    }

    extension(View view)
    {
        /// <summary>Whether the view has a range or a cone.</summary>
        public bool IsLimited => view.Range < double.PositiveInfinity || view.Fov < 360;
    }
}

namespace Viscount.Geometry;

/// <summary>
/// The arithmetic that predicates are written in, so that one formula serves the filter and the exact path.
/// </summary>
internal interface IReal<T>
    where T : struct, IReal<T>
{
    static abstract T Of(double value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator -(T a);

    static abstract T operator *(T a, T b);
}

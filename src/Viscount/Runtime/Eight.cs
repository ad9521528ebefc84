using System.Runtime.CompilerServices;

namespace Viscount.Runtime;

/// <summary>Eight values in a row, which vectors can load and store, and scalar code can index.</summary>
[InlineArray(8)]
internal struct Eight<T>
{
    private T _first;
}

namespace Viscount.Queries;

/// <summary>Takes a batch's lists of targets as they are found. One thread uses it at a time.</summary>
internal interface IListSink
{
    /// <param name="position">The observer's position in the batch.</param>
    /// <param name="targets">What it sees, ascending. Valid only during the call.</param>
    void Take(int position, ReadOnlySpan<int> targets);
}

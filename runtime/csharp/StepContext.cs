// In the global namespace, so that a step needs no `using` for it.
using System;
using System.Threading;

/// <summary>A step's second argument.</summary>
public class StepContext
{
    public StepContext(CancellationToken cancellation)
    {
        Cancellation = cancellation;
    }

    /// <summary>Requested when the run is cancelled, the step times out, or a parallel branch fails.</summary>
    public CancellationToken Cancellation { get; private set; }

    /// <summary>Counts from 1.</summary>
    public int Attempt { get; private set; } = 1;

    /// <summary>What the last attempt threw, or else what sent the run down its latest error route.</summary>
    public Exception Error { get; private set; }

    /// <summary>With forEach, the item's position.</summary>
    public int Index { get; private set; }

    public void StopIfCancelled() => Cancellation.ThrowIfCancellationRequested();

    public StepContext After(Exception error) => Copy(copy => copy.Error = error);

    internal StepContext Again(Exception error) => After(error).Copy(copy => copy.Attempt++);

    internal StepContext With(CancellationToken cancellation) => Copy(copy => copy.Cancellation = cancellation);

    internal StepContext<TItem> WithItem<TItem>(TItem item, int index)
    {
        StepContext copy = new StepContext<TItem>(Cancellation, item);
        copy.Error = Error;
        copy.Index = index;
        return (StepContext<TItem>)copy;
    }

    StepContext Copy(Action<StepContext> change)
    {
        var copy = (StepContext)MemberwiseClone();
        change(copy);
        return copy;
    }
}

/// <summary>The second argument of a step that has forEach.</summary>
public sealed class StepContext<TItem> : StepContext
{
    internal StepContext(CancellationToken cancellation, TItem item) : base(cancellation)
    {
        Item = item;
    }

    public TItem Item { get; }
}

namespace MbiSbm.Pipeline;

/// <summary>One step of the runner. It runs when its key has changed, or its outputs have.</summary>
internal abstract class Stage
{
    public abstract string Name { get; }

    /// <summary>The files and folders that it writes.</summary>
    public abstract string[] Outputs { get; }

    /// <summary>False after a run that could do only part of the work.</summary>
    public bool IsComplete { get; protected set; } = true;

    /// <summary>All that its outputs depend on, by names that can explain a rerun.</summary>
    public abstract IEnumerable<(string Name, object? Value)> Dependencies();

    /// <summary>Writes the outputs into an empty folder.</summary>
    public abstract Task RunAsync(string folder);

    /// <summary>What a run would cost, for --dry-run.</summary>
    public virtual Task<string?> EstimateAsync() => Task.FromResult<string?>(null);
}

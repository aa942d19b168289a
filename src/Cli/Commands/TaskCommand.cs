namespace MbiSbm.Cli;

/// <summary>What Slurm starts on a node. It is not for users, so help does not list it.</summary>
internal sealed class TaskCommand : Verb
{
    public TaskCommand(ConsoleHost host)
        : base("task", "Do one task of a job array.", "task 0.json")
    {
        Hidden = true;
        Func<string> file = Word("FILE", "The task's description.");
        Does(() => TaskJob.Run(file(), host));
    }
}

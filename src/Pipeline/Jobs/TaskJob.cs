using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>Does the task that a file describes, on a node of the cluster.</summary>
[Experimental(Plumbing.Id)]
public static class TaskJob
{
    public static void Run(string path, Host host)
    {
        try
        {
            JsonFile.Read<ClusterTask>(path).Run(host);
            File.WriteAllText(path + ClusterTask.Done, "");
        }
        catch (InvalidDataException error)
        {
            File.WriteAllText(path + ClusterTask.Refused, error.Message);
            throw;
        }
    }
}

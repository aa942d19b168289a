using MbiSbm.Graph;
using MbiSbm.Model;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>Draws a network from the model into a folder.</summary>
[Experimental(Plumbing.Id)]
public static class SimulateJob
{
    /// <summary>The file that records a synthetic network's design, and so marks it as synthetic.</summary>
    internal const string DesignFile = "simulation.json";

    public static async Task<Network> RunAsync(SimulationOptions design, string folder)
    {
        bool Holds(string file) => File.Exists(Path.Combine(folder, file));
        if ((Holds("edges.csv") || Holds("pages.csv") || Holds("users.csv")) && !Holds(DesignFile))
        {
            throw new InvalidDataException($"{folder} holds a network that was not simulated. Choose another --out.");
        }

        Network network = Simulation.Draw(design);
        using OutputFolder output = new(folder);
        await output.Publish(fresh =>
        {
            NetworkFile.Write(network, fresh);
            JsonFile.Write(Path.Combine(fresh, DesignFile), design);
        });
        foreach (
            (NodeSet nodes, string file) in ((NodeSet, string)[])[(network.Pages, "page"), (network.Users, "user")]
        )
        {
            if (nodes.Counts is null)
            {
                // An earlier draw's counts would be read as this one's.
                File.Delete(output.PathOf($"{file}_features.csv"));
            }
        }

        return network;
    }
}

namespace MbiSbm.EndToEnd.Tests;

/// <summary>A real Slurm of one node on loopback, all in a scratch folder. It starts on first use.</summary>
public sealed class SlurmCluster : IDisposable
{
    private readonly TempFolder _files = new();
    private readonly List<Child> _daemons = [];

    /// <summary>The path to give as SLURM_CONF.</summary>
    internal string Configuration => _daemons.Count > 0 ? _files["slurm.conf"] : Start();

    internal string Ask(string program, params string[] arguments)
    {
        using Child child = new(
            [Parts.Program(program), .. arguments],
            new() { ["SLURM_CONF"] = _files["slurm.conf"] }
        );
        return child.Wait().Output.Trim();
    }

    public void Dispose()
    {
        _daemons.Reverse();
        _daemons.ForEach(daemon => daemon.Dispose());
        _files.Dispose();
    }

    private string Start()
    {
        var (munged, controller, node) = (Parts.Program("munged"), Parts.Program("slurmctld"), Parts.Program("slurmd"));
        Parts.Needed(Environment.IsPrivilegedProcess ? "" : null, "Slurm's daemons need root.");
        var path = _files.Write(
            "slurm.conf",
            $"""
            ClusterName=test
            SlurmctldHost=localhost(127.0.0.1)
            SlurmctldPort={LocalServer.FreePort()}
            SlurmdPort={LocalServer.FreePort()}
            SlurmUser=root
            AuthInfo=socket={_files["munge.socket"]}
            StateSaveLocation={Directory.CreateDirectory(_files["state"]).FullName}
            SlurmdSpoolDir={Directory.CreateDirectory(_files["spool"]).FullName}
            SlurmctldPidFile={_files["controller.pid"]}
            SlurmdPidFile={_files["node.pid"]}
            ProctrackType=proctrack/linuxproc
            TaskPlugin=task/none
            MpiDefault=none
            SelectType=select/cons_tres
            SelectTypeParameters=CR_CPU
            SchedulerParameters=batch_sched_delay=0,sched_interval=1
            SlurmdParameters=config_overrides
            CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
            NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
            PartitionName=all Nodes=localhost Default=YES State=UP
            PartitionName=hidden Nodes=localhost Hidden=YES State=UP

            """
        );
        var key = _files.Write("munge.key", System.Security.Cryptography.RandomNumberGenerator.GetBytes(64));
        _daemons.Add(
            new([
                munged,
                "-F",
                "--force",
                $"--key-file={key}",
                $"--socket={_files["munge.socket"]}",
                $"--pid-file={_files["munge.pid"]}",
                $"--seed-file={_files["seed"]}",
            ])
        );
        Child.Until(() => File.Exists(_files["munge.socket"]), "munged");
        _daemons.Add(new([controller, "-D"], new() { ["SLURM_CONF"] = path }));
        _daemons.Add(new([node, "-D", "-N", "localhost"], new() { ["SLURM_CONF"] = path }));
        Child.Until(() => Ask("sinfo", "--noheader", "--format=%t") == "idle", "Slurm's node");
        return path;
    }
}

using System.Text;

namespace MbiSbm.EndToEnd.Tests;

public sealed class SlurmTests(SlurmCluster slurm) : IClassFixture<SlurmCluster>, IDisposable
{
    private readonly Tool _tool = new();

    public void Dispose() => _tool.Dispose();

    [Fact]
    public void Dumps_and_a_study_give_the_local_results_with_a_task_killed()
    {
        _tool.Variables["SLURM_CONF"] = slurm.Configuration;
        var edits = History.Generate(3000, groups: 3, pagesEach: 30, usersEach: 100);
        _tool.Files.Write("dumps/1.xml.gz", Packed.Gzip(Encoding.UTF8.GetBytes(History.Xml(edits[..1200]))));
        _tool.Files.Write("dumps/2.tsv.bz2", Packed.Bzip2(Encoding.UTF8.GetBytes(History.Tsv(edits[1000..2000]))));
        _tool.Files.Write("dumps/3.csv", TableForms.Clean([.. History.Table(edits[2000..]).Select(row => row[1..])]));
        _tool
            .RunRecipe(
                "[[source]]\nwiki = \"en\"\nfiles = \"dumps\"\n[model]\nk = 3\n[studies]\nnoise = [1, 3]\nreplicates = "
                    + "60",
                "local"
            )
            .Succeeded();

        using var run = _tool.Start("run @recipe.toml --executor slurm --tasks 3 --out", _tool.Files["it's $here"]);
        Child.Until(() => run.ErrorSoFar.Contains("studies: running") || run.HasEnded, "the study");
        var task = "";
        Child.Until(
            () =>
                (task = slurm.Ask("squeue", "--noheader", "--states=R", "--format=%i").Split('\n')[0]).Length > 0
                || run.HasEnded,
            "a task"
        );
        slurm.Ask("scancel", task);

        Assert.Contains("1 tasks failed on Slurm, and are submitted again", run.Wait().Succeeded().Error);
        Assert.Equal(_tool.Files.Csvs("local"), _tool.Files.Csvs("it's $here"));
        Assert.Equal(_tool.Files.Read("local/ingest.json"), _tool.Files.Read("it's $here/ingest.json"));
    }

    [Fact]
    public void A_failed_squeue_and_the_users_filters_neither_end_a_run_nor_repeat_its_jobs()
    {
        var squeue = _tool.Files.Write(
            "bin/squeue",
            $"""
            #!/bin/sh
            echo >> "$0.calls"
            if [ "$(wc -l < "$0.calls")" = 3 ]; then echo "Socket timed out" >&2; exit 1; fi
            exec {Parts.Program("squeue")} "$@"
            """
        );
        Child.Run("chmod", "+x", squeue).Succeeded();
        _tool.Variables["SLURM_CONF"] = slurm.Configuration;
        _tool.Variables["PATH"] = $"{_tool.Files["bin"]}:{Environment.GetEnvironmentVariable("PATH")}";
        (_tool.Variables["SBATCH_PARTITION"], _tool.Variables["SQUEUE_PARTITION"]) = ("hidden", "all");

        using var run = _tool.Start("study simulation typical --replicates 20 --executor slurm --tasks 2 --out @out");

        var said = run.Wait().Succeeded().Error;
        Assert.Contains("squeue failed: Socket timed out. Trying again", said);
        Assert.DoesNotContain("submitted again", said);
    }

    [Fact]
    public void Cancelling_a_run_cancels_its_jobs()
    {
        _tool.Variables["SLURM_CONF"] = slurm.Configuration;
        using var run = _tool.Start("study simulation starts --replicates 5000 --executor slurm --out @out");
        Child.Until(() => slurm.Ask("squeue", "--noheader", "--states=R").Length > 0, "a task");

        run.Signal("TERM");

        run.Wait().Ended(130);
        Assert.Empty(slurm.Ask("squeue", "--noheader", "--states=R,PD"));
        Child.Until(() => slurm.Ask("squeue", "--noheader").Length == 0, "the cancelled tasks to end");
    }
}

using System.Security.Cryptography;
using System.Text.RegularExpressions;

namespace MbiSbm.EndToEnd.Tests;

/// <summary>What tools/release wrote before the tests, used where no dotnet can be found.</summary>
public sealed class ArchiveTests : IDisposable
{
    private readonly Tool _tool = new();

    private static string Release => InstallTests.Packages("release");

    [Fact]
    public void The_archive_gives_the_sdks_bytes_and_its_schedule_calls_it()
    {
        var archive = Assert.Single(Directory.GetFiles(Release, "*.tar.gz"));
        var sum = Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(archive)));
        Assert.Contains($"{sum}  {Path.GetFileName(archive)}", File.ReadAllLines(Path.Combine(Release, "SHA256SUMS")));
        Child.Run("tar", "xf", archive, "--strip-components=1", "-C", _tool.Files.Root).Succeeded();
        var program = _tool.Files["a new name"];
        File.Move(_tool.Files["mbisbm"], program);

        // The loader gives up on a library when it finds an empty file of its name first.
        foreach (var name in new[] { "libssl.so", "libssl.so.3", "libssl.so.1.1" })
        {
            _tool.Files.Write($"hidden/{name}", "");
        }

        Bare([program, "init", "demo"]);
        _tool.Files.Write("demo.toml", _tool.Files.Read("demo.toml").Replace("replicates = 10", "replicates = 2"));
        var loaded = Bare([program, "run", "demo.toml", "--out", "alone"], ("LD_DEBUG", "files")).Error;
        _tool.Run("run @demo.toml --out @sdk").Succeeded();
        var line =
            Bare([program, "schedule", "demo.toml", "--out", "alone", "--cron", "0 4 * * *", "--print", "crontab"])
            .Output.Split('\n')
            .Single(line => line.StartsWith("0 4 ", StringComparison.Ordinal));

        Assert.Equal(_tool.Files.Csvs("sdk"), _tool.Files.Csvs("alone"));
        Assert.Equal(
            File.ReadAllBytes(_tool.Files["sdk/report/figures/map.pdf"]),
            File.ReadAllBytes(_tool.Files["alone/report/figures/map.pdf"])
        );
        Assert.Contains("SQLitePCLRaw.core", _tool.Files.Read("licences/README.txt"));
        Assert.Equal(
            [],
            Regex
                .Matches(loaded, @"calling init: (?:/usr)?/lib\S*/([^/.]+)\.so")
                .Select(library => library.Groups[1].Value)
                .Except(["ld-linux-x86-64", "libc", "libm", "libdl", "librt", "libpthread", "libgcc_s", "libstdc++"])
        );
        Assert.Contains("libicuuc", loaded);
        Bare(["/bin/sh", "-c", line["0 4 * * * ".Length..]]);
        Assert.Equal("ok", _tool.Files.Json("alone/status.json").GetProperty("state").GetString());
    }

    [Fact]
    public void The_wheel_passes_its_tests_in_a_fresh_environment()
    {
        var python = Parts.Python("pytest, ensurepip, pandas, scipy, networkx, igraph");
        var r = Path.GetDirectoryName(Parts.Program("Rscript"));
        var bin = _tool.Files["venv/bin"];
        Child.Run(python, "-m", "venv", "--system-site-packages", _tool.Files["venv"]).Succeeded();
        Child.Run(
            $"{bin}/pip",
            "install",
            "--no-index",
            Assert.Single(Directory.GetFiles(Release, "*.whl"))
        ).Succeeded();

        var tests = Bare(
            [$"{bin}/python", .. Pytest, PythonTests, "--ignore", $"{PythonTests}/newest"],
            ("PATH", $"{bin}:{r}"),
            ("MBISBM_TEST_DATA", Parts.Data(""))
        );

        Assert.Matches(@"\n\d+ passed in", tests.Output);
    }

    [Fact]
    public void The_wheel_reads_frames_of_the_newest_pandas_and_of_polars()
    {
        var python = Parts.Needed(
            Environment.GetEnvironmentVariable("MBISBM_TEST_NEWEST_PYTHON"),
            "MBISBM_TEST_NEWEST_PYTHON names no Python with the newest pandas; .ci/run installs one."
        );
        var wheel = Assert.Single(Directory.GetFiles(Release, "*.whl"));
        Child.Run(python, "-m", "pip", "install", "--no-index", "--no-deps", "--target", _tool.Files["site"], wheel)
            .Succeeded();

        var tests = Bare(
            [python, .. Pytest, $"{PythonTests}/test_frames.py", $"{PythonTests}/newest"],
            ("PYTHONPATH", _tool.Files["site"])
        );

        Assert.Matches(@"\n\d+ passed in", tests.Output);
    }

    public void Dispose() => _tool.Dispose();

    private static string PythonTests => Path.Combine(Parts.Repository, "python/tests");

    private static string[] Pytest => ["-B", "-m", "pytest", "-q", "-p", "no:cacheprovider"];

    private Outcome Bare(string[] command, params (string Name, string Value)[] variables)
    {
        using Child child = new(
            [
                "/usr/bin/env",
                "-i",
                $"HOME={_tool.Files.Root}",
                "PATH=/nowhere",
                $"LD_LIBRARY_PATH={_tool.Files["hidden"]}",
                .. variables.Select(one => $"{one.Name}={one.Value}"),
                .. command,
            ],
            folder: _tool.Files.Root
        );
        var outcome = child.Wait();
        Assert.True(outcome.Exit == 0, outcome.Output + outcome.Error);
        return outcome;
    }
}

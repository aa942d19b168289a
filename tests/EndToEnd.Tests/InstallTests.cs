using System.Text.RegularExpressions;

namespace MbiSbm.EndToEnd.Tests;

/// <summary>The packages as a user gets them. Packing restores from NuGet, so it is done before the tests.</summary>
public sealed class InstallTests : IDisposable
{
    private readonly TempFolder _files = new();

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData("built")]
    [InlineData("cloned")]
    public void The_installed_tool_runs_the_demo_in_an_empty_folder(string origin)
    {
        Run(
            "dotnet",
            "tool",
            "install",
            "mbisbm",
            "--tool-path",
            _files["tools"],
            "--configfile",
            Sources(Packages(origin))
        );

        Run(_files["tools/mbisbm"], "init");
        Run(_files["tools/mbisbm"], "run", "demo.toml");

        Assert.StartsWith(Product.Version, Run(_files["tools/mbisbm"], "--version"));
        Assert.Contains("3 matched communities", _files.Read("work/out/demo/report/index.html"));
    }

    [Theory]
    [InlineData("Model", 0)]
    [InlineData("Pipeline", 1)]
    public void A_separate_project_runs_the_manuals_example_on_a_package(string package, int example)
    {
        var packages = Packages("built");
        var manual = File.ReadAllText(Path.Combine(Parts.Repository, "docs/library.md"));
        _files.Write(
            "work/Program.cs",
            Regex.Matches(manual, "```csharp\n(.*?)```", RegexOptions.Singleline)[example].Groups[1].Value
        );
        _files.Write(
            "work/Example.csproj",
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <Nullable>enable</Nullable><TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <UseAppHost>false</UseAppHost>
              </PropertyGroup>
              <ItemGroup><PackageReference Include="MbiSbm.{package}" Version="{Product.Version}" /></ItemGroup>
            </Project>
            """
        );
        var restored = Run("dotnet", "nuget", "locals", "global-packages", "--list").Split(": ")[1].Trim();

        Run(
            "dotnet",
            "restore",
            "--configfile",
            Sources(packages, restored),
            "--packages",
            _files["cache"],
            "--disable-build-servers"
        );

        Run([.. Cli.Executable.Command, "init", "demo"]);
        Assert.Matches("NMI (1|0.9)", Run("dotnet", "run", "--no-restore", "--disable-build-servers"));
        Assert.True(
            File.Exists(
                _files[
                    $"cache/mbisbm.{package.ToLowerInvariant()}/{Product.Version}/lib/net10.0/MbiSbm.{package}.xml"
                ]
            )
        );
    }

    internal static string Packages(string origin) =>
        Path.Combine(
            Parts.Needed(
                Environment.GetEnvironmentVariable("MBISBM_TEST_PACKAGES"),
                "MBISBM_TEST_PACKAGES names no packages; .ci/run packs them."
            ),
            origin
        );

    private string Sources(params string[] folders) =>
        _files.Write(
            "nuget.config",
            "<configuration><packageSources><clear />"
                + string.Concat(folders.Select((folder, at) => $"<add key=\"s{at}\" value=\"{folder}\" />"))
                + "</packageSources></configuration>"
        );

    private string Run(params string[] command)
    {
        using Child child = new(command, folder: Directory.CreateDirectory(_files["work"]).FullName);
        return child.Wait().Succeeded().Output;
    }
}

using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using MbiSbm.Analysis;

namespace MbiSbm.Cli;

/// <summary>The command line as a whole.</summary>
internal static class App
{
    public static async Task<int> RunAsync(string[] arguments, ConsoleHost host)
    {
        Option<bool> debug = new("--debug") { Description = "Show the stack trace of an error.", Recursive = true };
        RootCommand root = Root(host);
        root.Add(debug);
        ParseResult parsed = root.Parse(
            arguments.Length == 0 ? ["--help"] : arguments,
            new() { ResponseFileTokenReplacer = null }
        );
        try
        {
            if (parsed.Errors.Count > 0)
            {
                string typed =
                    parsed.UnmatchedTokens.Count > 0
                        ? $"Unrecognized command or argument '{parsed.UnmatchedTokens[0]}'."
                        : parsed.Errors[0].Message;
                throw new InvalidDataException($"{typed} See `{Words(parsed.CommandResult.Command)} --help`.");
            }

            return await parsed.InvokeAsync(
                new()
                {
                    Output = host.Terminal.Output,
                    Error = host.Terminal.Error,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = null,
                }
            );
        }
        catch (Exception error)
        {
            (ExitStatus exit, string message) = Failures.Describe(error);
            if (parsed.CommandResult.Command is not InspectCommand && Failures.InputNamedBy(error) is not null)
            {
                message += " `mbisbm inspect` shows how that file is read.";
            }

            host.Terminal.Fail(arguments.Contains(debug.Name) ? $"{message}\n{error}" : message);
            return (int)exit;
        }
        finally
        {
            host.Terminal.EndProgress();
        }
    }

    public static RootCommand Root(ConsoleHost host)
    {
        RootCommand root = new(
            "Matched communities of Wikipedia's pages and their editors, from edit histories to a report."
        )
        {
            new RunCommand(host),
            new FitCommand(host),
            new Verb(
                "study",
                "Test the communities on hidden edges, other filters, or subsampled, noisy or synthetic networks.",
                "study noise network --k 5 --out noise"
            )
            {
                new NetworkStudyCommand(host, StudySpec.Subsample, "Fit random shares of the nodes.", "0.3,0.5"),
                new NetworkStudyCommand(host, StudySpec.Noise, "Fit with random edges added.", "0,5,10"),
                new HoldoutCommand(host),
                new FiltersCommand(host),
                new SimulationStudyCommand(host),
            },
            new SimulateCommand(host),
            new InitCommand(host),
            new InspectCommand(host),
            new DoctorCommand(host),
            new ExportCommand(host),
            new ScheduleCommand(host),
            new AssignCommand(host),
            new DiffCommand(host),
            new VerifyCommand(host),
            new ForgetCommand(host),
            new PruneCommand(host),
            new TaskCommand(host),
        };
        HelpOption help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExample((HelpAction)help.Action!);
        return root;
    }

    private static string Words(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{Words(parent)} {command.Name}" : "mbisbm";

    private sealed class HelpWithExample(HelpAction usual) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            int result = usual.Invoke(parseResult);
            string example =
                (parseResult.CommandResult.Command as Verb)?.Example ?? "init demo && mbisbm run demo.toml";
            parseResult.InvocationConfiguration.Output.Write($"Example:\n  mbisbm {example}\n");
            return result;
        }
    }
}

using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using MbiSbm.Cli;

Icu.Allow();
Collector.Start();

// Nothing that is written may depend on the machine's language.
CultureInfo.CurrentCulture = CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
CultureInfo.CurrentUICulture = CultureInfo.DefaultThreadCurrentUICulture = CultureInfo.InvariantCulture;
Console.OutputEncoding = new UTF8Encoding(false);

using CancellationTokenSource interruption = new();
using PosixSignalRegistration interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using PosixSignalRegistration terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
Terminal terminal = new(Console.Out, Console.Error, showsBars: !Console.IsErrorRedirected)
{
    Clock = TimeProvider.System,
};
return await App.RunAsync(
    args,
    new(terminal, TimeProvider.System, Environment.GetEnvironmentVariable, interruption.Token)
);

// The first signal asks for a clean stop, and a second ends the process at once.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
}

using System.Text;
using Polyserial.Cli;

AddressSpace.ShareOneArenaIfLimited();
WarmUp.StartFor(args);
var utf8 = new UTF8Encoding(false);
if (OperatingSystem.IsWindows())
{
    Console.OutputEncoding = utf8;
}

var output = new StreamWriter(Console.OpenStandardOutput(), utf8, 1 << 14) { NewLine = "\n" };
TextWriter error = TextWriter.Null;
try
{
    error = new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true, NewLine = "\n" };
}
catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
{
    // It is closed, so nobody is listening.
}

using var interrupts = new Interrupts();
return Application.Run(
    args,
    new Terminal(Console.OpenStandardInput, output, error, () => !Console.IsErrorRedirected)
    {
        ListenForInterrupt = interrupts.Listen,
        Wraps = true,
    }
);

namespace Polyserial.Cli.Output;

internal enum OutputFormat
{
    Text,
    Json,
    Csv,
}

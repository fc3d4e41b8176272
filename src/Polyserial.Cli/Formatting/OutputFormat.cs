namespace Polyserial.Cli.Formatting;

internal enum OutputFormat
{
    Text,
    Json,
    Csv,
}

namespace Polyserial.Engine.Simulation.Storage;

/// <summary>One fit of one repetition: a row of a part, which is valid until the part's arrays are reused.</summary>
internal readonly record struct RepetitionFit(PartRows Part, int Row)
{
    public int Cell => Part.Cells[Row];

    public FitStatus Status => Part.Statuses[Row];

    public string Backend => Part.Backends[Row];

    public double? this[Figure figure] => Part[figure, Row];
}

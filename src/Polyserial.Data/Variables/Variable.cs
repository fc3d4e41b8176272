namespace Polyserial.Data.Variables;

/// <summary>A column that is ready for analysis, and what every result that rests on it should repeat.</summary>
internal abstract record Variable(string Name, IReadOnlyList<InputWarning> Warnings);

namespace Polyserial.Operations;

internal enum Outlet
{
    Json,
    Csv,

    /// <summary>The C interface, and so R and Python.</summary>
    Host,
}

/// <summary>
/// A field's name in each outlet, and null in one that lacks it. A new field has one name; those that differ were
/// released so. "a.b" is the field b of the record a.
/// </summary>
internal readonly record struct FieldNames(string? Json, string? Csv, string? Host)
{
    public static implicit operator FieldNames(string name) => new(name, name, name);

    public static implicit operator FieldNames((string? Json, string? Csv, string? Host) names) =>
        new(names.Json, names.Csv, names.Host);

    public string? In(Outlet outlet) =>
        outlet switch
        {
            Outlet.Json => Json,
            Outlet.Csv => Csv,
            Outlet.Host => Host,
        };
}

/// <summary>The one declaration of a result's fields, from which each outlet makes a record or a table.</summary>
internal sealed class FieldList<T> : List<FieldList<T>.Entry>
{
    public void Add(FieldNames names, Func<T, object?> read) => Add(new Entry(names, read));

    public void Add(FieldNames names, Func<T, long> read) => Add(new Entry(names, item => read(item)) { Count = read });

    public void Add(FieldNames names, Func<T, double?> read) =>
        Add(new Entry(names, item => read(item) ?? double.NaN) { Number = read });

    /// <summary>A record has both ends in one field, and a table has NAME_lower and NAME_upper.</summary>
    public void Add(FieldNames names, Func<T, Interval?> read) =>
        Add(
            new Entry(names, item => Fields.Ends(read(item)))
            {
                Ends = read,
                Spread = name =>
                    [
                        new(name + "_lower", item => read(item)?.Lower ?? double.NaN),
                        new(name + "_upper", item => read(item)?.Upper ?? double.NaN),
                    ],
            }
        );

    /// <summary>Lets a collection initialiser take in other fields.</summary>
    public void Add(IEnumerable<Entry> more) => AddRange(more);

    /// <summary>A record in JSON that is null as a whole where it is not there.</summary>
    public static Entry Section(string name, Func<T, bool> isThere) =>
        new((name, null, null), item => isThere(item) ? new Fields() : null);

    public Fields Record(Outlet outlet, T item)
    {
        Fields record = new() { Capacity = Count };
        foreach (Entry entry in this)
        {
            if (entry.Names.In(outlet) is { } name)
            {
                record.Place(name, entry.Read(item));
            }
        }

        return record;
    }

    /// <summary>The columns of a table, which has no records within it.</summary>
    public IEnumerable<Field<T>> Columns(Outlet outlet) =>
        from entry in this
        let name = entry.Names.In(outlet)?.Split('.')[^1]
        where name is not null
        from column in entry.Spread?.Invoke(name) ?? [new(name, entry.Read)]
        select column;

    /// <summary>A table for the C interface, column by column.</summary>
    public Fields Table(IReadOnlyList<T> rows)
    {
        var table = new ColumnTable<T>(this, rows.Count);
        foreach (T row in rows)
        {
            table.Add(row);
        }

        return table.Fields;
    }

    public sealed record Entry(FieldNames Names, Func<T, object?> Read)
    {
        /// <summary>A number without a box, for a batch.</summary>
        public Func<T, double?>? Number { get; init; }

        public Func<T, long>? Count { get; init; }

        public Func<T, Interval?>? Ends { get; init; }

        /// <summary>The columns that stand for it in a table, given its name there.</summary>
        public Func<string, Field<T>[]>? Spread { get; init; }
    }
}

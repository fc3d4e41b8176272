using Apache.Arrow;
using Apache.Arrow.Types;
using ParquetSharp;
using ParquetSharp.Arrow;
using ParquetSharp.Schema;
using Polyserial.Data.Variables;

namespace Polyserial.Data.Tests;

public class ParquetTests
{
    private static readonly IArrowArray X = new DoubleArray.Builder().AppendRange([1.5, 2.5, 3.5]).Build();
    private static readonly IArrowArray Y = new Int64Array.Builder().AppendRange([7, 5, 6]).Build();

    [Theory]
    [InlineData(Compression.Lz4Hadoop)]
    [InlineData(Compression.Zstd)]
    public void Delta_encodings_and_version_2_pages_are_read(Compression compression)
    {
        byte[] file = Write(
            options =>
                options
                    .Compression(compression)
                    .DataPageVersion(ParquetDataPageVersion.V2)
                    .DisableDictionary()
                    .Encoding("x", Encoding.ByteStreamSplit)
                    .Encoding("y", Encoding.DeltaBinaryPacked)
                    .Encoding("word", Encoding.DeltaByteArray),
            ("x", X),
            ("y", Y),
            ("word", new StringArray.Builder().AppendRange(["yes", "no", "yes"]).Build()),
            ("flag", new BooleanArray.Builder().Append(true).AppendNull().Append(false).Build())
        );
        Pair[] pairs = [.. Load.Bytes(file, "--x x --y y,word,flag").Pairs];
        Assert.Equal([1.5, 2.5, 3.5], pairs[0].X);
        Assert.Equal(["201", "101", "10"], pairs.Select(pair => string.Concat(pair.Y)));
    }

    [Fact]
    public void Half_precision_and_wide_decimals_are_numbers()
    {
        byte[] file = Write(
            options => options,
            ("half", new HalfFloatArray.Builder().AppendRange([(Half)1.5, (Half)(-2), (Half)0.25]).Build()),
            ("wide", new Decimal256Array.Builder(new(60, 40)).AppendRange([1.5m, -2m, 0.25m]).Build()),
            ("y", Y)
        );
        AssertEach([.. Load.Bytes(file, "--x half,wide --y y").Pairs], pair => Assert.Equal([1.5, -2, 0.25], pair.X));
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    public void An_ordered_categorical_keeps_its_order_if_that_was_stored(bool isOrdered, bool hasDictionary)
    {
        var colours = new DictionaryArray(
            new DictionaryType(Int8Type.Default, StringType.Default, isOrdered),
            new Int8Array.Builder().AppendRange([3, 0, 2]).Build(),
            new StringArray.Builder().AppendRange(["red", "unused", "green", "blue"]).Build()
        );
        byte[] file = Write(options => hasDictionary ? options : options.DisableDictionary(), ("x", X), ("y", colours));
        if (isOrdered && hasDictionary)
        {
            Assert.Equal(["red", "green", "blue"], Load.Bytes(file, "").Pairs.Single().Levels);
            Assert.Equal([2, 0, 1], Load.Bytes(file).Pairs.Single().Y);
        }
        else
        {
            Assert.Contains("no known order", Load.Error(file));
        }
    }

    [Theory]
    [InlineData("list", "lists, maps or structs")]
    [InlineData("blob", "binary values that are not text")]
    [InlineData("clock", "values of the type time32")]
    public void A_column_that_cannot_be_used_is_named_and_spoils_no_other(string name, string what)
    {
        var lists = new ListArray.Builder(Int32Type.Default);
        byte[] file = Write(
            options => options,
            ("list", lists.Append().Append().Append().Build()),
            ("blob", new BinaryArray.Builder().Append(0xff).Append(0xfe).Append(0xff).Build()),
            ("clock", new Time32Array.Builder().AppendRange([1, 2, 1]).Build()),
            ("x", X),
            ("y", Y)
        );
        Assert.Contains($"Column '{name}' holds {what}", Load.Error(file, $"--x x --y {name}"));
        Assert.Contains($"Column '{name}' holds {what}", Load.Error(file, $"{Load.XY} --by {name}"));
        Assert.Equal([2, 0, 1], Load.Bytes(file, "").Pairs.Single().Y);
    }

    [Theory]
    [InlineData("real", 1.5, -0.25)]
    [InlineData("narrow", 99.9, -0.1)]
    [InlineData("signed", 7, -3)]
    [InlineData("unsigned", 4e9, 1)]
    [InlineData("cents", 12.34, -0.05)]
    [InlineData("money", 12.34, -0.05)]
    [InlineData("text", 2.5, -1)]
    public void Values_and_nulls_are_read_where_Arrow_refuses_the_file(string name, double first, double last)
    {
        static PrimitiveNode Node(string name, LogicalType logical, PhysicalType physical, int length = -1) =>
            new(name, Repetition.Optional, logical, physical, length);
        using var schema = new GroupNode(
            "schema",
            Repetition.Required,
            [
                Node("real", LogicalType.None(), PhysicalType.Double),
                Node("narrow", LogicalType.None(), PhysicalType.Float),
                Node("signed", LogicalType.Int(64, isSigned: true), PhysicalType.Int64),
                Node("unsigned", LogicalType.Int(32, isSigned: false), PhysicalType.Int32),
                Node("cents", LogicalType.Decimal(9, 2), PhysicalType.Int32),
                Node("money", LogicalType.Decimal(20, 2), PhysicalType.FixedLenByteArray, 16),
                Node("text", LogicalType.String(), PhysicalType.ByteArray),
                new PrimitiveNode("y", Repetition.Required, LogicalType.None(), PhysicalType.Int32),
                Node("huge", LogicalType.Decimal(90, 0), PhysicalType.ByteArray),
            ]
        );
        using var file = new MemoryStream();
        using var options = new WriterPropertiesBuilder();
        using (var writer = new ParquetFileWriter(file, schema, options.Build(), leaveOpen: true))
        {
            using RowGroupWriter group = writer.AppendRowGroup();
            group.NextColumn().LogicalWriter<double?>().WriteBatch([1.5, null, -0.25]);
            group.NextColumn().LogicalWriter<float?>().WriteBatch([99.9f, null, -0.1f]);
            group.NextColumn().LogicalWriter<long?>().WriteBatch([7, null, -3]);
            group.NextColumn().LogicalWriter<uint?>().WriteBatch([4_000_000_000, null, 1]);
            group.NextColumn().LogicalWriter<decimal?>().WriteBatch([12.34m, null, -0.05m]);
            group.NextColumn().LogicalWriter<decimal?>().WriteBatch([12.34m, null, -0.05m]);
            group.NextColumn().LogicalWriter<string?>().WriteBatch(["2.5", null, "-1"]);
            group.NextColumn().LogicalWriter<int>().WriteBatch([1, 2, 2]);
            ((ColumnWriter<ByteArray>)group.NextColumn()).WriteBatch(3, [0, 0, 0], null, [default]);
            writer.Close();
        }

        Assert.Contains("decimals of 90 digits", Load.Error(file.ToArray(), "--x huge --y y"));
        Assert.Equal([first, last], Load.Bytes(file.ToArray(), $"--x {name} --y y").Pairs.Single().X);
    }

    private static byte[] Write(
        Func<WriterPropertiesBuilder, WriterPropertiesBuilder> configure,
        params (string Name, IArrowArray Values)[] columns
    )
    {
        var schema = new Apache.Arrow.Schema(
            columns.Select(column => new Field(column.Name, column.Values.Data.DataType, true)),
            null
        );
        using var file = new MemoryStream();
        using var options = new WriterPropertiesBuilder();
        using var arrow = new ArrowWriterPropertiesBuilder();
        using (
            var writer = new FileWriter(
                file,
                schema,
                configure(options).Build(),
                arrow.StoreSchema().Build(),
                leaveOpen: true
            )
        )
        {
            // The writer takes over the buffers, and two rows a group make two groups.
            IEnumerable<IArrowArray> copies = columns.Select(column =>
                ArrowArrayFactory.BuildArray(column.Values.Data.Clone())
            );
            writer.WriteRecordBatch(new RecordBatch(schema, copies, 3), chunkSize: 2);
            writer.Close();
        }

        return file.ToArray();
    }
}

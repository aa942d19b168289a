using Parquet.Meta;

namespace MbiSbm.Input;

/// <summary>
/// The library decodes the delta and split encodings only into plain numbers, and half floats not at all. Such a column
/// is read as it is stored, and gets its meaning here.
/// </summary>
internal static class ParquetTypes
{
    /// <summary>Takes the types off those columns, and returns by each one's name what restores its values.</summary>
    public static Dictionary<string, Func<object, object>> Strip(FileMetaData file)
    {
        HashSet<string> encoded =
        [
            .. Columns(file).Where(column => Unusual(column).Any()).Select(column => column.PathInSchema[^1]),
        ];
        Dictionary<string, Func<object, object>> meanings = [];
        ILookup<string, SchemaElement> named = file.Schema.ToLookup(column => column.Name);
        foreach (SchemaElement column in file.Schema.Where(column => named[column.Name].Count() == 1))
        {
            bool needs = encoded.Contains(column.Name) || column.LogicalType?.FLOAT16 is not null;
            if (needs && Meaning(column) is { } meaning)
            {
                meanings[column.Name] = meaning;
                column.LogicalType = null;
                column.ConvertedType = null;
            }
        }

        return meanings;
    }

    /// <summary>The names of the encodings of a column that are not read with every type.</summary>
    public static string UnusualEncodings(FileMetaData file, string name) =>
        string.Join(" and ", Columns(file).Where(one => one.PathInSchema[^1] == name).SelectMany(Unusual).Distinct());

    private static IEnumerable<ColumnMetaData> Columns(FileMetaData file) =>
        file.RowGroups.SelectMany(group => group.Columns).Select(chunk => chunk.MetaData).OfType<ColumnMetaData>();

    private static IEnumerable<Encoding> Unusual(ColumnMetaData column) =>
        column.Encodings.Where(encoding => encoding is Encoding.DELTA_BINARY_PACKED or Encoding.BYTE_STREAM_SPLIT);

    private static Func<object, object>? Meaning(SchemaElement column) =>
        (column.LogicalType, column.ConvertedType) switch
        {
            ({ FLOAT16: not null }, _) => bytes => (double)BitConverter.ToHalf((byte[])bytes),
            ({ TIMESTAMP: { } time }, _) => Time(
                time.Unit.MILLIS is not null ? 1000
                : time.Unit.MICROS is not null ? 1_000_000
                : 1_000_000_000,
                time.IsAdjustedToUTC ? DateTimeKind.Utc : DateTimeKind.Unspecified
            ),
            (_, ConvertedType.TIMESTAMP_MILLIS) => Time(1000, DateTimeKind.Utc),
            (_, ConvertedType.TIMESTAMP_MICROS) => Time(1_000_000, DateTimeKind.Utc),
            (_, ConvertedType.DATE) => days => DateTime.UnixEpoch.AddDays((int)days),
            (_, ConvertedType.INT_8 or ConvertedType.UINT_8) => number => number,
            _ => null,
        };

    private static Func<object, object> Time(long perSecond, DateTimeKind kind) =>
        count => DateTime.SpecifyKind(DateTime.UnixEpoch.AddSeconds((long)count / perSecond), kind);
}

namespace MbiSbm.Input;

/// <summary>
/// The fields of an error about an input. They travel with its <see cref="InvalidDataException"/>, so that a log can
/// give the place and leave out the data, which may be a name or an address.
/// </summary>
/// <param name="File">The input.</param>
/// <param name="Line">The line or record, if there is one.</param>
/// <param name="Data">The texts of the input that the message may quote.</param>
public sealed record InputFault(string File, long? Line, params IReadOnlyList<string> Data)
{
    public static InputFault? Of(Exception error) => error.Data[nameof(InputFault)] as InputFault;

    public InvalidDataException Error(string message) => new(message) { Data = { [nameof(InputFault)] = this } };

    public string WithoutData(string message) =>
        Data.Aggregate(message, (text, quoted) => text.Replace(Table.Quote(quoted), "\"…\"", StringComparison.Ordinal));
}

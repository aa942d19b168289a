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

    /// <summary>Calls a library that signals a damaged file with any kind of exception.</summary>
    internal static T Guarded<T>(string path, string kind, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (Limits.IsShortOfMemory(path, error))
        {
            throw error.GetBaseException();
        }
        catch (Exception error) when (!error.Message.StartsWith(path, StringComparison.Ordinal))
        {
            throw new InvalidDataException($"{path}: the {kind} is cut, damaged or locked. Write it again.", error);
        }
    }

    public InvalidDataException Error(string message) => new(message) { Data = { [nameof(InputFault)] = this } };

    public string WithoutData(string message) =>
        Data.Aggregate(message, (text, quoted) =>
            text.Replace(Table.Quote(quoted), "\"…\"", StringComparison.Ordinal)
                .Replace($"`{quoted}`", "`…`", StringComparison.Ordinal)
        );
}

using System.Runtime.CompilerServices;

namespace MbiSbm.Ingest;

/// <summary>A view of fixed size that moves forward through a text, and knows its line.</summary>
/// <param name="reader">The text.</param>
/// <param name="forbidden">Two characters at which the text is taken to end.</param>
internal sealed class TextWindow(TextReader reader, (char, char) forbidden)
{
    /// <summary>How many characters can always be seen ahead, unless the text ends sooner.</summary>
    public const int Reach = 1 << 14;

    private readonly char[] _buffer = new char[8 * Reach];
    private int _at;
    private int _end;
    private long _linesBefore;
    private bool _isLast;

    /// <summary>Whether the text ends early, at a forbidden character.</summary>
    public bool IsDamaged { get; private set; }

    public long Line => 1 + _linesBefore + _buffer.AsSpan(0, _at).Count('\n');

    /// <summary>What comes next. It holds until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<char> Ahead()
    {
        if (_end - _at < Reach && !_isLast)
        {
            Refill();
        }

        return _buffer.AsSpan(_at, _end - _at);
    }

    public void Pass(int count) => _at += count;

    /// <summary>The last characters that were passed since <see cref="Ahead"/>.</summary>
    public ReadOnlySpan<char> Behind(int count) => _buffer.AsSpan(_at - count, count);

    private void Refill()
    {
        _linesBefore = Line - 1;
        _buffer.AsSpan(_at.._end).CopyTo(_buffer);
        _end -= _at;
        _at = 0;
        int read = reader.ReadBlock(_buffer.AsSpan(_end));
        int damage = _buffer.AsSpan(_end, read).IndexOfAny(forbidden.Item1, forbidden.Item2);
        IsDamaged = damage >= 0;
        _end += IsDamaged ? damage : read;
        _isLast = _end < _buffer.Length;
    }
}

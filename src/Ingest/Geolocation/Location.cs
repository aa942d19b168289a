namespace MbiSbm.Ingest;

/// <summary>Degrees north and east.</summary>
public sealed record Place(double Latitude, double Longitude)
{
    /// <summary>Null unless both are given and on Earth.</summary>
    public static Place? Of(double? latitude, double? longitude) =>
        (latitude, longitude) is ( >= -90 and <= 90, >= -360 and <= 360) ? new(latitude.Value, longitude.Value) : null;
}

/// <summary>Where an address is. A source may know the country and not the place, or the other way round.</summary>
public sealed record Location(string? Country, Place? Place)
{
    /// <summary>Publishers write 0°, 0° for a place that they do not know.</summary>
    public static Location? Of(string? country, Place? place)
    {
        place = place is (0, 0) ? null : place;
        return !string.IsNullOrEmpty(country) ? new(country.ToUpperInvariant(), place)
            : place is null ? null
            : new(null, place);
    }
}

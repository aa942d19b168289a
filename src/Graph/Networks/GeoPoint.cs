namespace MbiSbm.Graph;

/// <summary>A place on Earth.</summary>
/// <param name="Latitude">Degrees north, from -90 to 90.</param>
/// <param name="Longitude">Degrees east, from -360 to 360.</param>
public readonly record struct GeoPoint(double Latitude, double Longitude)
{
    internal bool IsValid => Math.Abs(Latitude) <= 90 && Math.Abs(Longitude) <= 360;
}

namespace MbiSbm.Graph;

/// <summary>A place on Earth.</summary>
/// <param name="Latitude">Degrees north, from -90 to 90.</param>
/// <param name="Longitude">Degrees east, from -360 to 360.</param>
public readonly record struct GeoPoint(double Latitude, double Longitude)
{
    internal bool IsValid => Math.Abs(Latitude) <= 90 && Math.Abs(Longitude) <= 360;

    /// <summary>The point on the unit sphere, where distance has no seam at the date line.</summary>
    [Experimental(Plumbing.Id)]
    public (double X, double Y, double Z) OnSphere()
    {
        (double sinLatitude, double cosLatitude) = double.SinCosPi(Latitude / 180);
        (double sinLongitude, double cosLongitude) = double.SinCosPi(Longitude / 180);
        return (cosLatitude * cosLongitude, cosLatitude * sinLongitude, sinLatitude);
    }
}

namespace MbiSbm.Input;

/// <summary>The columns that say where something is, in any kind of table.</summary>
public static class PlaceColumns
{
    public static readonly Column Latitude = new("lat", "latitude", "gt_lat");

    public static readonly Column Longitude = new("lon", "longitude", "lng", "long", "gt_lon");

    public static readonly Column Country = new("country", "country_code", "iso_code", "cc");
}

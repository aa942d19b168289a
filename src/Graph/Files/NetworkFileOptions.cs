namespace MbiSbm.Graph;

/// <summary>What a network file cannot say about itself.</summary>
public sealed record NetworkFileOptions
{
    /// <summary>What the columns of <c>X</c> in a MATLAB file are. By default they are plain numbers.</summary>
    public CoordinateOrder Coordinates { get; init; }

    /// <summary>The code page of text that is not Unicode, such as <c>windows-1251</c>.</summary>
    public string? Encoding { get; init; }

    /// <summary>The column of an edge list that holds the pages: its header, or its number from 1.</summary>
    public string? Pages { get; init; }

    /// <summary>The column of an edge list that holds the users.</summary>
    public string? Users { get; init; }

    /// <summary>Told each thing that was found out about a file, by its subject.</summary>
    [Experimental(Plumbing.Id)]
    public Action<string, string>? Tell { get; init; }

    /// <summary>Told of each assumption that reading had to make.</summary>
    public Action<string>? Warn { get; init; }
}

/// <summary>The meaning of a two-column matrix of covariates.</summary>
public enum CoordinateOrder
{
    /// <summary>Plain numbers, not a place.</summary>
    None,

    /// <summary>Latitude, then longitude.</summary>
    LatLon,

    /// <summary>Longitude, then latitude.</summary>
    LonLat,
}

namespace MbiSbm.Model;

/// <summary>A way to find matched communities.</summary>
public enum Method
{
    /// <summary>A search of the pages that share editors, and then the block model by passing beliefs.</summary>
    Bp,

    /// <summary>The block model, by the paper's mean-field algorithm with its misprint mended.</summary>
    Variational,

    /// <summary>The mean-field algorithm with the settings behind the paper's table.</summary>
    Published,

    /// <summary>Bipartite spectral clustering. It ignores covariates.</summary>
    Bisc,

    /// <summary>Regularised spectral clustering, blind to the sides. It ignores covariates.</summary>
    Scp,

    /// <summary>k-means of the covariates; nodes without any follow their neighbours.</summary>
    Kmeans,

    /// <summary>Leiden's method on plain modularity, as a baseline. It ignores covariates.</summary>
    Modularity,
}

/// <summary>The sides whose covariates take part in a fit.</summary>
public enum Covariates
{
    /// <summary>The edges alone.</summary>
    None,

    /// <summary>The pages' covariates.</summary>
    Pages,

    /// <summary>The users' covariates.</summary>
    Users,

    /// <summary>The covariates of both sides.</summary>
    Both,
}

/// <summary>The form of the edge rates between a page's community and a user's.</summary>
public enum Connectivity
{
    /// <summary>By a penalised score for belief propagation; planted for the variational methods.</summary>
    Auto,

    /// <summary>One rate within matched communities, and one between the others.</summary>
    Planted,

    /// <summary>A rate for each pair of communities.</summary>
    General,
}

/// <summary>The law of an edge.</summary>
public enum Likelihood
{
    /// <summary>A count.</summary>
    Poisson,

    /// <summary>Present or absent.</summary>
    Bernoulli,
}

/// <summary>Where an iteration starts.</summary>
public enum Start
{
    /// <summary>The search and the covariates; for <see cref="Method.Published"/>, biSC alone.</summary>
    Auto,

    /// <summary>Bipartite spectral clustering.</summary>
    Bisc,

    /// <summary>Spectral clustering that is blind to the sides.</summary>
    Scp,

    /// <summary>Dirichlet noise.</summary>
    Random,
}

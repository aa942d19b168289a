using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>What the kernel reads of one side, and what never changes during a fit.</summary>
internal sealed class SideLayout
{
    /// <summary>
    /// The design's columns before the covariates': a 1 for log π, and the exposure for the degree field.
    /// </summary>
    public const int LeadingColumns = 2;

    /// <summary>How many edges ahead a message is fetched, when they are not in order.</summary>
    public const int Lookahead = 24;

    public SideLayout(Problem problem, Side side)
    {
        Side = side;
        Links = problem.Links(side);
        Pins = problem.Pins[(int)side];
        Blocks = Workers.Blocks(Links);
        Slots = side == Side.User ? problem.Network.UserEdgePositions : null;
        Classes = problem.Weights?.Of(side);
        ClassCount = problem.Weights?.Count ?? 1;

        CovariateDesign covariates = problem.Designs[(int)side];
        Width = LeadingColumns + covariates.Width;
        Design = new float[Links.Count * Width];
        for (int node = 0; node < Links.Count; node++)
        {
            Span<float> row = Design.AsSpan(node * Width, Width);
            row[0] = 1;
            row[1] = problem.Options.DegreeCorrection ? (float)problem.Degrees(side)[node] : 1;
            for (int column = 0; column < covariates.Width; column++)
            {
                row[LeadingColumns + column] = (float)covariates.Values[(node * covariates.Width) + column];
            }
        }
    }

    public Side Side { get; }

    public Adjacency Links { get; }

    public int[] Blocks { get; }

    public int[]? Pins { get; }

    /// <summary>Where each edge's message is. Null for pages, in whose order the messages lie.</summary>
    public int[]? Slots { get; }

    /// <summary>The class of each edge's weight; null if there are no weights.</summary>
    public int[]? Classes { get; }

    public int ClassCount { get; }

    /// <summary>A row for each node. The node's field is this row times the coefficients.</summary>
    public float[] Design { get; }

    public int Width { get; }
}

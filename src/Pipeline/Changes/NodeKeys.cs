using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Ingest;

namespace MbiSbm.Pipeline;

/// <summary>What identifies the nodes of a run in another run.</summary>
/// <param name="Ids">By side, the nodes.</param>
/// <param name="Pages">The pages' keys in the store, where the run has one.</param>
/// <param name="Users">The same for the users. Their numbers mean nothing in another run.</param>
internal sealed record NodeKeys(string[][] Ids, string?[]? Pages, string?[]? Users)
{
    /// <summary>The store that the keys are from.</summary>
    public StoreKeys? Store { get; private init; }

    public static NodeKeys Of(string run, Manifest? manifest, string[][] ids)
    {
        string own = Path.Combine(run, RunState.StoreName);
        string? path =
            manifest?.Ingested is not { StoreId: { } id } ? null
            : File.Exists(own) && new StoreKeys(own).Id == id ? own
            : Series.StoreOf(run, id);
        StoreKeys? store = path is null ? null : new(path);
        return new(
            ids,
            store is not null && StoreRows.OfPages(run, ids[0]) is { } pages ? store.Pages(pages) : null,
            store is not null && StoreRows.OfUsers(run, ids[1]) is { } users ? store.Editors(users) : null
        )
        {
            Store = store,
        };
    }

    /// <summary>
    /// Each node of this run and of an earlier one. A page is followed by its key in the stores, or else by its id.
    /// Users, and pages whose titles are masked, are left out unless both runs have their keys.
    /// </summary>
    public List<FollowedNode> Since(NodeKeys before)
    {
        static string?[] Titles(NodeKeys run) =>
            Array.ConvertAll(run.Ids[0], id => DatasetNodes.IsMasked(id) ? null : id);
        bool Tells(FollowedNode page) =>
            (Pages is not null && before.Pages is not null)
            || !DatasetNodes.IsMasked(page.After < 0 ? before.Ids[0][page.Before] : Ids[0][page.After]);
        return
        [
            .. Follow(Side.Page, before, (before.Pages ?? [], Pages ?? []), (Titles(before), Titles(this)))
                .Where(Tells),
            .. Users is null || before.Users is null ? [] : Follow(Side.User, before, (before.Users, Users)),
        ];
    }

    private IEnumerable<FollowedNode> Follow(
        Side side,
        NodeKeys before,
        params (string?[] Before, string?[] After)[] kinds
    ) =>
        FollowedNode.Follow(side, before.Ids[(int)side].Length, Ids[(int)side].Length, kinds);
}

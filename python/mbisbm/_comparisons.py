"""Sets a result beside another, or beside the caller's own methods."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._calls import in_scratch, load, source_of
from ._command import call, flags
from ._result import AnyPath, Folder, Result, read_table, with_own_ids

if TYPE_CHECKING:
    import pandas as pd


class Diff(Folder):
    """What changed between two results: `changes` has every node, and `moves` those that moved at any level."""

    def __init__(self, folder: Path, old: Result, new: Result, warnings: list[str]) -> None:
        super().__init__(folder)
        self.warnings = warnings
        self.changes, self.moves = (
            with_own_ids(rows, {"id": new._ids, "previous_id": old._ids})
            for rows in map(read_table, (folder / "changes.csv", folder / "moves.csv")) if rows is not None
        )
        self.moves["beyond_refit"] = self.moves["beyond_refit"].map({"true": True, "false": False}).astype("boolean")


def diff(old: Result | AnyPath, new: Result | AnyPath, *, out: AnyPath | None = None, quiet: bool = False) -> Diff:
    """Compares two results or their folders: who came, went and moved."""
    before, after = (one if isinstance(one, Result) else load(one) for one in (old, new))

    def make(_: Path, folder: Path) -> Diff:
        return Diff(folder, before, after, call("diff", before.folder, after.folder, "--out", folder, quiet=quiet))

    return in_scratch(make, out)


def compare(
    edges: Any, methods: Mapping[str, Callable[[pd.DataFrame], Any]] | None = None, *, replicates: int = 10,
    columns: tuple[Any, Any] | None = None, out: AnyPath | None = None, quiet: bool = False, **options: object,
) -> pd.DataFrame:
    """Scores our levels, plain modularity and your own methods on the same hidden edges.

    The edges are any network that `fit` takes, or a result. Each method is given a DataFrame of the edges that were
    kept, with page, user and weight. It returns each page's community, as a dict, a Series, or a DataFrame with id and
    community. Other keywords are the flags of `mbisbm study holdout`, such as k=5 or seed=2.
    """
    import pandas as pd

    from ._ids import Ids

    ids = edges._ids if isinstance(edges, Result) else [Ids(), Ids()]
    if isinstance(edges, Result) and not edges._network:
        raise ValueError("A fit that was loaded does not know its network. Give the network itself.")

    def make(scratch: Path, folder: Path) -> Folder:
        source = edges._network if isinstance(edges, Result) else source_of(edges, [None, None], columns, ids, scratch)
        words = ["study", "holdout", *source, *flags({"replicates": replicates, **options})]
        if methods:
            call(*words, "--draws", "--out", scratch / "kept", quiet=True)
            partitions = []
            for draw in range(1, replicates + 1):
                texts = pd.read_csv(scratch / f"kept/draws/{draw}.csv", dtype=str, keep_default_na=False)
                kept = pd.DataFrame({side: known.restored(texts[side]) for side, known in zip(("page", "user"), ids)})
                kept["weight"] = texts["weight"].astype(float)
                for name, method in methods.items():
                    found = pd.DataFrame({"id": texts["page"], "community": divided(kept, name, method)})
                    partitions.append(found.drop_duplicates("id").assign(method=name, draw=draw))
            pd.concat(partitions).to_csv(scratch / "partitions.csv", index=False)
            words += ["--score", str(scratch / "partitions.csv")]
        call(*words, "--out", folder, quiet=quiet)
        return Folder(folder)

    scored = in_scratch(make, out)
    return pd.read_csv(scored.folder / "holdout.csv", dtype={"method": str}, keep_default_na=False, na_values=[""])


def divided(kept: pd.DataFrame, name: str, method: Callable[[pd.DataFrame], Any]) -> Any:
    """A number for the community of each edge's page. The pages that a method leaves out are one more."""
    import pandas as pd

    found = method(kept.copy())
    if isinstance(found, Result):
        found = found.pages
    if isinstance(found, pd.DataFrame):
        found = found.set_index("id" if "id" in found else "page")["community"]
    if not isinstance(found, (Mapping, pd.Series)) or not (known := kept["page"].map(dict(found))).notna().any():
        raise ValueError(f"The method {name!r} must return the communities by page, as a dict or a Series.")
    return pd.factorize(known)[0]

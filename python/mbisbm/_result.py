"""The calls, and what they give. They import pandas when they need it, so that the command starts without."""

from __future__ import annotations

import html
import json
import os
import shutil
import tempfile
import tomllib
import weakref
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._command import call, flags
from ._recipes import toml

if TYPE_CHECKING:
    import pandas as pd

    from ._ids import Ids

AnyPath = str | os.PathLike[str]

# Says for each side whether the caller's ids were text, since "7" and 7 are the same in the program's files.
IDS_FILE = ".python-ids.json"


class Result:
    """A finished fit or run. Its communities count from 1, as in the files."""

    def __init__(self, folder: Path, ids: list[Ids]) -> None:
        self.folder = folder
        self._ids = ids
        self._fits = folder / "fits" if (folder / "manifest.json").is_file() else folder
        if not (self._fits / "fit.json").is_file():
            raise ValueError(f"{folder} has no communities. Give the folder of a finished fit or run.")
        self.summary: dict[str, Any] = read_json(self._fits / "fit.json")
        nodes = self._nodes()
        self.pages: pd.DataFrame = self._side(nodes, "page", ids[0])
        self.users: pd.DataFrame = self._side(nodes, "user", ids[1])

    @cached_property
    def warnings(self) -> list[str]:
        """Those of reading the data and of fitting it."""
        stages = read_json(self.folder / "manifest.json").get("stages", {}).values()
        earlier = [warning for stage in stages for warning in stage.get("warnings", [])]
        return list(dict.fromkeys(earlier + self.summary.get("warnings", [])))

    @property
    def report(self) -> Path | None:
        """The report's page, if one was written."""
        page = self.folder / "report" / "index.html"
        return page if page.is_file() else None

    def assign(
        self, network: Any, *, pages: Any = None, users: Any = None, columns: tuple[Any, Any] | None = None,
        out: AnyPath | None = None, quiet: bool = False,
    ) -> Result:
        """Places a network's new nodes, and moves none of these. It should hold the old edges too."""
        return on_network(["assign", str(self.folder)], {}, network, [pages, users], columns, out, quiet, self._ids)

    def __repr__(self) -> str:
        sizes = f"{len(self.pages):,} pages and {len(self.users):,} users"
        return f"<mbisbm.Result: {sizes} in {self.summary['k']} communities, {len(self.warnings)} warnings>"

    def _repr_html_(self) -> str | None:
        if self.report is None:
            return None

        # Without a base of its own, a link within the page would load the notebook into the frame.
        page = self.report.read_text(encoding="utf-8").replace("<head>", '<head><base href="about:srcdoc">', 1)
        frame = 'title="The report" sandbox="allow-scripts allow-popups" style="width:100%;height:50rem;border:0"'
        return f'<iframe {frame} srcdoc="{html.escape(page)}"></iframe>'

    def _nodes(self) -> pd.DataFrame:
        import pandas as pd

        def read(name: str) -> pd.DataFrame:
            return pd.read_csv(self._fits / name, dtype=str, keep_default_na=False, na_values=[""], encoding="utf-8")

        def is_ours(name: str) -> bool:
            """The folder may hold a table of the caller's own under such a name."""
            if not (self._fits / name).is_file():
                return False
            with open(self._fits / name, "rb") as file:
                return file.readline().startswith((b"side,id,community,", b"side,id,level_1", b"side,id,subcommunity"))

        if is_ours("nodes.csv"):
            return read("nodes.csv")
        nodes = read("communities.csv")
        chances = nodes.columns[3:]
        nodes = nodes.drop(columns=chances).assign(probability=nodes[chances].astype(float).max(axis=1))
        for name in ("levels.csv", "detail.csv"):
            nodes = nodes.merge(read(name), on=["side", "id"], how="left") if is_ours(name) else nodes
        return nodes

    @staticmethod
    def _side(nodes: pd.DataFrame, side: str, ids: Ids) -> pd.DataFrame:
        from ._ids import from_file

        rows = nodes[nodes["side"] == side].drop(columns="side").reset_index(drop=True)
        rows = rows.drop(columns=[name for name in rows.columns[3:] if rows[name].isna().all()])
        for name in rows.columns[1:]:
            if name in ("community", "subcommunity", "degree") or name.startswith("level_"):
                rows[name] = rows[name].astype(float).astype("Int64" if rows[name].hasnans else "int64")
            elif name in ("probability", "stability", "weight", "lat", "lon") or name.startswith("x_"):
                rows[name] = rows[name].astype(float)
            else:
                rows[name] = rows[name].map(from_file, na_action="ignore")
        return rows.assign(id=ids.restored(rows["id"]))


def fit(
    network: Any, k: int | str = "auto", *, pages: Any = None, users: Any = None,
    columns: tuple[Any, Any] | None = None, report: bool = True, out: AnyPath | None = None, quiet: bool = False,
    **options: object,
) -> Result:
    """Finds the matched communities of a network.

    The network is a DataFrame of edges, a SciPy sparse matrix with pages as rows, a networkx or igraph bipartite graph,
    or a path. `pages` and `users` are DataFrames of labels and covariates, and `columns` names the edges' two columns.
    Other keywords are the flags of `mbisbm fit`, such as seed=2 or weights=False. Without `out`, the files last as long
    as the result does. Wrong input is a ValueError.
    """
    options = {"k": k, "no_report": not report, **options}
    return on_network(["fit"], options, network, [pages, users], columns, out, quiet, None)


def run(
    recipe: AnyPath | Mapping[str, Any], out: AnyPath | None = None, *, quiet: bool = False, **options: object
) -> Result:
    """Runs a recipe, by default into out/ and its name. A dict's paths start from the working folder."""
    if isinstance(recipe, Mapping):
        text = toml({"name": "recipe", **recipe})
        handle, name = tempfile.mkstemp(prefix=".recipe-", suffix=".toml", dir=".")
        try:
            with open(handle, "w", encoding="utf-8") as file:
                file.write(text)
            return run(name, out, quiet=quiet, **options)
        finally:
            os.remove(name)
    folder = Path("out", name_of(Path(recipe))) if out is None else Path(out)
    call("run", os.path.abspath(recipe), "--out", os.path.abspath(folder), *flags(options), quiet=quiet)
    return load(folder)


def load(folder: AnyPath) -> Result:
    """Opens the folder of a finished fit or run."""
    from ._ids import Ids

    ids = [Ids(), Ids()]
    for side, is_text in zip(ids, read_json(Path(folder, IDS_FILE)).get("text", [])):
        side.is_text = is_text
    return Result(Path(folder).resolve(), ids)


def on_network(
    words: list[str], options: dict[str, object], network: Any, tables: list[Any], columns: tuple[Any, Any] | None,
    out: AnyPath | None, quiet: bool, known: list[Ids] | None,
) -> Result:
    from . import _networks
    from ._ids import Ids

    ids = [Ids(side) for side in known or (None, None)]
    scratch = tempfile.mkdtemp(prefix="mbisbm-")
    folder = Path(scratch, "result") if out is None else Path(out).resolve()
    source = Path(scratch, "network")
    try:
        if not isinstance(network, (str, os.PathLike)):
            _networks.write(network, tables, columns, ids, source)
        elif any(table is not None for table in tables):
            raise ValueError("With a path, put the tables of nodes into its folder as pages.csv and users.csv.")
        else:
            source = Path(network).resolve()
            options = options | dict(zip(("pages", "users"), columns or ()))
        call(*words, str(source), "--out", str(folder), *flags(options), quiet=quiet)
        (folder / IDS_FILE).write_text(json.dumps({"text": [side.is_text for side in ids]}), encoding="utf-8")
        result = Result(folder, ids)
    except BaseException:
        shutil.rmtree(scratch)
        raise
    weakref.finalize(result, shutil.rmtree, scratch, ignore_errors=True)
    return result


def name_of(recipe: Path) -> str:
    """What is wrong with a recipe is left for the program to say."""
    try:
        return str(tomllib.loads(recipe.read_text(encoding="utf-8-sig")).get("name", recipe.stem))
    except (OSError, ValueError):
        return recipe.stem


def read_json(file: Path) -> dict[str, Any]:
    found: dict[str, Any] = json.loads(file.read_text(encoding="utf-8")) if file.is_file() else {}
    return found

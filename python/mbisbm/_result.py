"""What the calls give. They import pandas when they need it, so that the command starts without."""

from __future__ import annotations

import html
import json
import os
import shutil
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

    from ._ids import Ids

AnyPath = str | os.PathLike[str]
WHOLE = ("community", "subcommunity", "degree", "level", "other", "previous_community", "edits", "pages", "users")
REAL = ("probability", "stability", "weight", "lat", "lon", "share")


class Figure:
    """One of a report's figures. A notebook shows it."""

    def __init__(self, svg: Path, owner: object) -> None:
        self._svg = svg
        self._owner = owner  # Temporary files go when their owner does.

    def save(self, path: AnyPath) -> None:
        """Saves it as .svg or .pdf, or its data as .csv."""
        if Path(path).suffix.lower() not in (".svg", ".pdf", ".csv"):
            raise ValueError(f"A figure is saved as .svg, .pdf or .csv, and {path} is none of them.")
        shutil.copyfile(self._svg.with_suffix(Path(path).suffix.lower()), path)

    def _repr_svg_(self) -> str:
        return self._svg.read_text(encoding="utf-8")


class Folder:
    """The files that a command wrote."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    @property
    def report(self) -> Path | None:
        """The report's page, if one was written."""
        page = self.folder / "report" / "index.html"
        return page if page.is_file() else None

    @property
    def figures(self) -> dict[str, Figure]:
        """The report's figures, by name."""
        return {svg.stem: Figure(svg, self) for svg in sorted(self.folder.glob("report/figures/*.svg"))}

    def _repr_html_(self) -> str | None:
        if self.report is None:
            return None

        # Without a base of its own, a link within the page would load the notebook into the frame.
        page = self.report.read_text(encoding="utf-8").replace("<head>", '<head><base href="about:srcdoc">', 1)
        frame = 'title="The report" sandbox="allow-scripts allow-popups" style="width:100%;height:50rem;border:0"'
        return f'<iframe {frame} srcdoc="{html.escape(page)}"></iframe>'


class Result(Folder):
    """A finished fit or run. Its communities count from 1, as in the files."""

    def __init__(self, folder: Path, ids: list[Ids], warnings: list[str] | None = None) -> None:
        super().__init__(folder)
        self._ids = ids
        self._fits = folder / "fits" if (folder / "manifest.json").is_file() else folder
        self._network: list[str] = [str(folder / "network")] if self._fits != folder else []
        if not (self._fits / "fit.json").is_file():
            raise ValueError(f"{folder} has no communities. Give the folder of a finished fit or run.")
        self.summary: dict[str, Any] = read_json(self._fits / "fit.json")
        stages = read_json(folder / "manifest.json").get("stages", {}).values()
        earlier = [warning for stage in stages for warning in stage.get("warnings", [])]
        self.warnings: list[str] = list(dict.fromkeys(earlier + self.summary.get("warnings", []) + (warnings or [])))
        nodes = self._nodes()
        self.pages: pd.DataFrame = self._side(nodes, "page", ids[0])
        self.users: pd.DataFrame = self._side(nodes, "user", ids[1])

    @cached_property
    def shares(self) -> pd.DataFrame | None:
        """How each user's work is divided among the communities; None without a report."""
        rows = read_table(self._fits / "shares.csv")
        return None if rows is None else rows.assign(id=self._ids[1].restored(rows["id"]))

    @cached_property
    def slices(self) -> pd.DataFrame | None:
        """Each node's community in each slice; None without slices, as are the next two."""
        rows = read_table(self.folder / "slices/communities.csv")
        return None if rows is None else with_own_ids(rows, {"id": self._ids})

    @cached_property
    def activity(self) -> pd.DataFrame | None:
        """Each community's edits, pages and users in each slice."""
        return read_table(self.folder / "slices/activity.csv")

    @cached_property
    def events(self) -> pd.DataFrame | None:
        """The births, ends, splits and merges."""
        return read_table(self.folder / "slices/events.csv")

    @cached_property
    def funnel(self) -> pd.DataFrame | None:
        """What was left after each filter; None unless the network was built from edits."""
        rows = read_table(self.folder / "network/funnel.csv")
        return None if rows is None else rows.astype({"edges": "int64"})

    @cached_property
    def levels(self) -> pd.DataFrame:
        """Each level's k, its gain on hidden edges beside Leiden's, and its stability, as far as they are known."""
        import pandas as pd

        rows = pd.DataFrame({"k": self.summary.get("levels", [self.summary["k"]])})
        rows.insert(0, "level", rows.index + 1)
        gains = pd.DataFrame(self.summary.get("holdout", []), columns=["gain", "spread"], dtype=float)
        if gains.empty:
            return rows
        leiden = gains["gain"].iloc[-1] if len(gains) > len(rows) else None
        return rows.join(gains).assign(leiden_gain=leiden, stability=self.summary["levels_stability"])

    def assign(
        self, network: Any, *, pages: Any = None, users: Any = None, columns: tuple[Any, Any] | None = None,
        out: AnyPath | None = None, quiet: bool = False,
    ) -> Result:
        """Places a network's new nodes, and moves none of these. It should hold the old edges too."""
        from ._calls import on_network

        return on_network(["assign", str(self.folder)], {}, network, [pages, users], columns, out, quiet, self._ids)

    def __repr__(self) -> str:
        sizes = f"{len(self.pages):,} pages and {len(self.users):,} users"
        return f"<mbisbm.Result: {sizes} in {self.summary['k']} communities, {len(self.warnings)} warnings>"

    def _nodes(self) -> pd.DataFrame:
        def read(name: str) -> pd.DataFrame | None:
            """The folder may hold a table of the caller's own under such a name."""
            if not (self._fits / name).is_file():
                return None
            with open(self._fits / name, "rb") as file:
                header = file.readline()
            is_ours = header.startswith((b"side,id,community,", b"side,id,level_1", b"side,id,subcommunity"))
            return read_table(self._fits / name) if is_ours else None

        if (nodes := read("nodes.csv")) is not None:
            return nodes
        if (nodes := read("communities.csv")) is None:
            raise ValueError(f"{self._fits} has no communities.csv.")
        chances = nodes.columns[3:]
        nodes = nodes.drop(columns=chances).assign(probability=nodes[chances].astype(float).max(axis=1))
        for more in map(read, ("levels.csv", "detail.csv")):
            nodes = nodes if more is None else nodes.merge(more, on=["side", "id"], how="left")
        return nodes

    @staticmethod
    def _side(nodes: pd.DataFrame, side: str, ids: Ids) -> pd.DataFrame:
        rows = nodes[nodes["side"] == side].drop(columns="side").reset_index(drop=True)
        rows = rows.drop(columns=[name for name in rows.columns[3:] if rows[name].isna().all()])
        for name in rows.columns:
            if words := ids.words.get(name):
                rows[name] = rows[name].map(lambda text: words.get(text, text), na_action="ignore")
            elif rows[name].dtype == "Int64" and not rows[name].hasnans:
                rows[name] = rows[name].astype("int64")
        return rows.assign(id=ids.restored(rows["id"]))


def read_table(file: Path) -> pd.DataFrame | None:
    """One of the program's tables, with its ids still as text; None if it is not there."""
    import pandas as pd

    from ._ids import from_file

    if not file.is_file():
        return None
    rows = pd.read_csv(file, dtype=str, keep_default_na=False, na_values=[""], encoding="utf-8")
    for name in rows.columns:
        if name in WHOLE or name.startswith("level_"):
            rows[name] = rows[name].astype(float).astype("Int64" if rows[name].hasnans else "int64")
        elif name in REAL or name.startswith("x_"):
            rows[name] = rows[name].astype(float)
        elif name in ("from", "to"):
            rows[name] = pd.to_datetime(rows[name], utc=True)
        elif not name.endswith("id"):
            rows[name] = rows[name].map(from_file, na_action="ignore")
    return rows


def with_own_ids(rows: pd.DataFrame, columns: Mapping[str, list[Ids]]) -> pd.DataFrame:
    """A table of both sides, with the caller's ids in some columns."""
    import pandas as pd

    def restored(name: str, ids: list[Ids]) -> pd.Series[Any]:
        sides = [rows.loc[rows["side"] == side, name].dropna() for side in ("page", "user")]
        return pd.concat([known.restored(texts).astype(object) for known, texts in zip(ids, sides)])

    return rows.assign(**{name: restored(name, ids) for name, ids in columns.items()})


def read_json(file: Path) -> dict[str, Any]:
    found: dict[str, Any] = json.loads(file.read_text(encoding="utf-8")) if file.is_file() else {}
    return found

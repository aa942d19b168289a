"""The calls that fit. They import pandas when they need it, so that the command starts without."""

from __future__ import annotations

import hashlib
import json
import os
import shutil
import sys
import tempfile
import tomllib
import weakref
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from . import _scratch
from ._command import call, flags
from ._recipes import of_keywords, toml
from ._result import AnyPath, Folder, Result, read_json

if TYPE_CHECKING:
    from ._ids import Ids

Made = TypeVar("Made", bound=Folder)

# Says for each side whether the caller's ids were text, since "7" and 7 are the same in the program's files.
IDS_FILE = ".python-ids.json"


def fit(
    network: Any, k: int | str = "auto", *, pages: Any = None, users: Any = None,
    columns: tuple[Any, Any] | None = None, report: bool = True, out: AnyPath | None = None, quiet: bool = False,
    **options: object,
) -> Result:
    """Finds the matched communities of a network.

    The network is a table of edges, a SciPy sparse matrix with pages as rows, a networkx or igraph bipartite graph, or
    a path. `pages` and `users` are DataFrames of labels and covariates, and `columns` names the edges' two columns.
    Other keywords are the flags of `mbisbm fit`, such as seed=2 or weights=False. Without `out`, the files last as long
    as the result does. Wrong input is a ValueError.
    """
    options = {"k": k, "no_report": not report, "nodes": not report, **options}
    return on_network(["fit"], options, network, [pages, users], columns, out, quiet, None)


def from_edits(
    frame: Any, k: int | str | None = None, *, out: AnyPath | None = None, quiet: bool = False,
    threads: int | None = None, **choices: Any,
) -> Result:
    """Takes a table with a row for each edit through the whole pipeline. The ids are the table's own values.

    Keywords are a recipe's choices, such as min_edits=2, reverts=False, slices="1y" or window={"from": "2010-01-01"}.
    All editors but bots are users, unless editors="ip". report=False stops after the fit.
    """
    from . import _edits, _frames

    edits: Any = _frames.frame_of(frame)
    if edits is None:
        raise ValueError(f"The edits must be a table, not {type(frame).__name__}.")
    options = {"until": "model" if choices.get("report") is False else "report", "threads": threads}
    recipe = of_keywords({"k": k, **choices})
    source = recipe["source"][0]
    if isinstance(source.get("columns"), tuple):
        source["columns"] = dict(zip(("title", "user"), source["columns"]))

    def make(scratch: Path, folder: Path) -> Result:
        named = {name: role for role, name in source.get("columns", {}).items()}
        shown = edits.drop(columns=[name for name in edits if name in named.values() and name not in named])
        roles = _frames.roles(shown.rename(columns=named), "edits", scratch, "--wiki", source["wiki"])
        roles = {role: list(edits.columns).index(shown.columns[at]) for role, at in roles.items()}
        _frames.write(edits, scratch / "edits.csv")

        # Under a name of its own, a changed frame shares no rows, and so no lines, with what the store has.
        with open(scratch / "edits.csv", "rb") as text:
            file = scratch / f"edits-{hashlib.file_digest(text, 'sha256').hexdigest()[:16]}.csv"
        source["files"] = [(scratch / "edits.csv").rename(file).name]
        (scratch / "edits.toml").write_text(toml(recipe), encoding="utf-8")
        try:
            call("run", scratch / "edits.toml", "--out", folder, *flags(options), quiet=quiet)
        except ValueError as error:
            raise ValueError(_edits.of_frame(str(error), file)) from None
        finally:
            file.unlink()
        sides = (("title", "page_id"), ("user", "address, where there is no name"))
        columns = [[roles[role] for role in side if role in roles] for side in sides]
        result = Result(folder, *_edits.own_ids(edits, columns, folder, file.name))
        if not quiet and result.funnel is not None:
            for line in _edits.dropped(read_json(folder / "ingest.json"), result.funnel, recipe["graph"]):
                print(line, file=sys.stderr)
        return result

    return in_scratch(make, out)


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
    if not isinstance(recipe, (str, os.PathLike)):
        raise ValueError(f"A recipe is a path or a dict, not {type(recipe).__name__}. For a table, use from_edits.")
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


def in_scratch(make: Callable[[Path, Path], Made], out: AnyPath | None) -> Made:
    """Gives a function a temporary folder and that of its results. The first lasts as long as what it makes."""
    scratch = _scratch.folder()
    try:
        made = make(scratch, scratch / "result" if out is None else Path(out).resolve())
    except BaseException:
        shutil.rmtree(scratch, ignore_errors=True)
        raise
    weakref.finalize(made, _scratch.remove, scratch, os.getpid())
    return made


def source_of(
    network: Any, tables: list[Any], columns: tuple[Any, Any] | None, ids: list[Ids], scratch: Path
) -> list[str]:
    """The words that name a network to the program."""
    from . import _networks

    if not isinstance(network, (str, os.PathLike)):
        return [str(_networks.write(network, tables, columns, ids, scratch))]
    if any(table is not None for table in tables):
        raise ValueError("With a path, put the tables of nodes into its folder as pages.csv and users.csv.")
    return [str(Path(network).resolve()), *flags(dict(zip(("pages", "users"), columns or ())))]


def on_network(
    words: list[str], options: dict[str, object], network: Any, tables: list[Any], columns: tuple[Any, Any] | None,
    out: AnyPath | None, quiet: bool, known: list[Ids] | None,
) -> Result:
    from ._ids import Ids

    def make(scratch: Path, folder: Path) -> Result:
        ids = [Ids(side) for side in known or (None, None)]
        source = source_of(network, tables, columns, ids, scratch)
        doubts = ids[0].doubts + ids[1].doubts
        for doubt in () if quiet else doubts:
            print(f"warning: {doubt}", file=sys.stderr)
        warnings = call(*words, *source, "--out", folder, *flags(options), quiet=quiet)
        (folder / IDS_FILE).write_text(json.dumps({"text": [side.is_text for side in ids]}), encoding="utf-8")
        above = source[0] if os.path.isdir(source[0]) else os.path.dirname(source[0])
        result = Result(folder, ids, [warning.replace(above + os.sep, "") for warning in warnings] + doubts)
        result._network = source
        return result

    return in_scratch(make, out)


def name_of(recipe: Path) -> str:
    """What is wrong with a recipe is left for the program to say."""
    try:
        return str(tomllib.loads(recipe.read_text(encoding="utf-8-sig")).get("name", recipe.stem))
    except (OSError, ValueError):
        return recipe.stem

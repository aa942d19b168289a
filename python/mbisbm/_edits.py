"""Finds a run's nodes again in the frame that its edits came from. The store says which line each edit was on."""

import os
import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

import pandas as pd

from ._ids import Ids

# The header is line 1.
FIRST_LINE = 2


def own_ids(edits: pd.DataFrame, columns: list[list[int]], run: Path, origin: str) -> tuple[list[Ids], list[str]]:
    """For each side the frame's values, which are in the first of its columns that has any; and the warnings."""
    with closing(sqlite3.connect(run / "store.sqlite")) as store:
        lines = pd.read_sql_query(
            "SELECT page, editor, line FROM revisions WHERE feed = (SELECT id FROM feeds WHERE origin LIKE ? "
            "ORDER BY read_at DESC, id DESC) ORDER BY time, line", store, params=[f"%{origin}"],
        )
    users = (run / "network/.store-rows").read_text(encoding="ascii").splitlines()
    rows = [dict(page_rows(run)), {int(key.rpartition(":")[2]): str(at + 1) for at, key in enumerate(users)}]
    ids, warnings = [Ids(), Ids()], []
    for side, known, texts, positions in zip(("page", "editor"), ids, rows, columns):
        values = edits.iloc[:, positions[0]]
        for other in positions[1:]:
            values = values.astype(object).where(values.notna() & (values != ""), edits.iloc[:, other].astype(object))
        named = values.iloc[lines["line"] - FIRST_LINE].astype(object).set_axis(lines[side].map(texts))
        named = named[named.index.notna()].map(lambda value: bytes(value) if isinstance(value, bytearray) else value)
        known.values = dict(named[~named.index.duplicated(keep="last")].items())
        known.texts = {value: text for text, value in known.values.items()}
        known.dtype = None if isinstance(values.dtype, pd.CategoricalDtype) else values.dtype
        if others := named.nunique() - len(set(known.values.values())):
            warnings.append(
                f"{others:,} of the frame's {side}s are earlier names or other spellings of another. Each node has the "
                "name of its latest edit, so a merge misses those rows."
            )
    return ids, warnings


def page_rows(run: Path) -> Iterator[tuple[int, str]]:
    """Each page's row in the store, and its id. The id's length comes first, seven bits to a byte."""
    data, at = (run / "network/.page-rows").read_bytes(), 0
    while at < len(data):
        start = next(end for end in range(at, len(data)) if data[end] < 128) + 1
        end = start + sum((byte & 127) << (7 * place) for place, byte in enumerate(data[at:start]))
        at = end + 4
        yield int.from_bytes(data[end:at], "little"), data[start:end].decode("utf-8")


def dropped(ingest: dict[str, Any], funnel: pd.DataFrame, graph: dict[str, Any]) -> Iterator[str]:
    """What each filter left out, in sentences."""
    users = {"ip", *(["registered", "temporary"] if graph["editors"] == "all" else []), graph.get("bots") and "bot"}
    for kind, edits in ingest["revisions_by_kind"].items():
        if edits and kind not in users:
            yield f"Left out {edits:,} edits by {kind} editors."
    for reason, count in ingest["skipped"].items():
        yield f"Left out {count:,} {reason}."
    for step, lost in (-funnel.set_index("step").diff().dropna().astype(int)).iterrows():
        if lost.any():
            yield f'"{step}" left out {lost["pages"]:,} pages, {lost["users"]:,} users and {lost["edges"]:,} edges.'


def of_frame(message: str, file: Path) -> str:
    """An error about a frame's file, in terms of the frame."""
    name = rf"(?:{re.escape(str(file.parent) + os.sep)})?{re.escape(file.name)}"
    message = re.sub(rf"{name}, line (\d+)", lambda at: f"the table at position {int(at[1]) - FIRST_LINE}", message)
    return re.sub(name, "the table", message).removesuffix(" `mbisbm inspect` shows how that file is read.")

"""Hands a table to the program's reader, which alone decides what its columns mean."""

import csv
import re
from pathlib import Path
from typing import Any

import pandas as pd

from ._command import inspect

SAMPLE = 1000


def frame_of(table: Any) -> pd.DataFrame | None:
    """Any kind of table as a DataFrame whose index says nothing. None for what is no table."""
    if hasattr(table, "collect") and hasattr(table, "sink_csv"):
        table = table.collect()
    if hasattr(table, "to_pandas"):
        table = table.to_pandas()
    if isinstance(table, pd.Series):
        table = table.to_frame("weight" if isinstance(table.index, pd.MultiIndex) else table.name)
    if not isinstance(table, pd.DataFrame):
        return None
    if isinstance(table.columns, pd.MultiIndex):
        table = table.set_axis([next((part for part in reversed(name) if part != ""), "") for name in table], axis=1)
    names = list(table.index.names)
    if len(names) > 1 or names[0] is not None or not pd.api.types.is_numeric_dtype(table.index.dtype):
        names = [("" if len(names) == 1 else f"level_{at}") if name is None else name for at, name in enumerate(names)]
        index = table.index.to_frame(index=False).set_axis(names, axis=1)
        own = table.reset_index(drop=True).set_axis(list(table.columns), axis=1)
        return pd.concat([index[[name for name in names if name not in own.columns]], own], axis=1)
    return table


def write(table: pd.DataFrame, file: Path) -> None:
    """As a person would save it, but with every row on one line."""
    def plain(value: Any) -> Any:
        value = bytes(value).decode("utf-8", "replace") if isinstance(value, (bytes, bytearray, memoryview)) else value
        return re.sub("[\r\n\0]", " ", value) if isinstance(value, str) else value

    columns = [table.iloc[:, at] for at in range(table.shape[1])]
    columns = [one if one.dtype.kind in "biufM" else one.astype(object).map(plain) for one in columns]
    headers = [plain(str(name)) for name in table.columns]
    pd.concat(columns, axis=1).to_csv(file, index=False, header=headers, quoting=csv.QUOTE_NONNUMERIC)


def roles(table: pd.DataFrame, use: str, scratch: Path, *more: str) -> dict[str, int]:
    """The position of the column that has each role. If the reader sees a matrix, the side of its rows."""
    write(table.iloc[:SAMPLE], scratch / "sample.csv")
    said = inspect(scratch / "sample.csv", use, *more)
    (scratch / "sample.csv").unlink()
    found = re.findall(r'^column (\d+), ".*": (.+)$', said, re.MULTILINE)
    if "was read as a matrix" in said:
        return {"matrix": int("users as rows" in said)}
    return {role: int(number) - 1 for number, role in reversed(found)}

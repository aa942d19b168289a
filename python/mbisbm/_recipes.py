"""Writes a dict as a recipe."""

import datetime
import json
import numbers
import os
from collections.abc import Mapping
from typing import Any


def toml(table: Mapping[str, Any], path: str = "") -> str:
    """A line for each key, so that an error's line and key lead to the place in the dict."""
    lines, tables = [], []
    for key, value in table.items():
        if not path and isinstance(value, Mapping):
            tables.append(f"[{literal(key)}]\n{toml(value, key)}")
        elif not path and isinstance(value, (list, tuple)) and value and all(isinstance(v, Mapping) for v in value):
            tables += [f"[[{literal(key)}]]\n{toml(one, key)}" for one in value]
        elif value is not None:
            lines.append(f"{literal(key)} = {literal(value)}\n")
    return "".join(lines + tables)


def literal(value: Any) -> str:
    if isinstance(value, (str, os.PathLike)):
        return json.dumps(os.fspath(value), ensure_ascii=False).replace("\x7f", "\\u007f")
    if isinstance(value, numbers.Real):
        return str(value).lower()
    if isinstance(value, datetime.date):
        return literal(value.isoformat())
    if isinstance(value, Mapping):
        pairs = (f"{literal(key)} = {literal(one)}" for key, one in value.items() if one is not None)
        return "{" + ", ".join(pairs) + "}"
    if isinstance(value, (list, tuple)):
        return "[" + ", ".join(map(literal, value)) + "]"
    raise ValueError(f"A recipe cannot hold {value!r}.")

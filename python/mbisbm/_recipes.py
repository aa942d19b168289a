"""Makes recipes of dicts and keywords."""

import datetime
import json
import numbers
import os
from collections.abc import Mapping
from typing import Any

TABLES = ("window", "geolocation", "labels", "graph", "model", "slices", "studies", "report")
KEYS = {
    "": "name seed synthetic",
    "source": "wiki columns namespaces titles time_zone date_order duplicates page_table coordinates features",
    "model": "k method compare covariates connectivity degree_correction likelihood start regularization weights "
    "shares pin",
    "window": "last",
    "slices": "every width",
    "report": "editor_names names",
}
FILES = ("mmdb", "ranges", "page_table", "coordinates")


def of_keywords(choices: Mapping[str, Any]) -> dict[str, Any]:
    """The recipe for a frame of edits. A keyword that is not known goes to [graph], where the program judges it."""
    def placed(key: str, value: Any) -> Any:
        return os.path.abspath(value) if key in FILES and isinstance(value, (str, os.PathLike)) else value

    tables: dict[str, dict[str, Any]] = {"": {"name": "edits"}, "source": {"wiki": "en"}, "graph": {"editors": "all"}}
    for key, value in choices.items():
        key = "every" if key == "slices" and isinstance(value, str) else key
        if key in TABLES and isinstance(value, Mapping):
            tables.setdefault(key, {}).update({name: placed(name, one) for name, one in value.items()})
        elif value is not None and not (key == "report" and isinstance(value, bool)):
            table = next((table for table, keys in KEYS.items() if key in keys.split()), "graph")
            tables.setdefault(table, {})[key] = placed(key, value)
    return tables.pop("") | tables | {"source": [tables["source"]]}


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
    if hasattr(value, "tolist"):
        return literal(value.tolist())
    if isinstance(value, (set, frozenset)):
        return literal(sorted(value))
    if isinstance(value, (list, tuple)):
        return "[" + ", ".join(map(literal, value)) + "]"
    raise ValueError(f"A recipe cannot hold {value!r}.")

"""Writes a network that Python holds as a folder that the program reads."""

import csv
import re
import warnings
from pathlib import Path
from typing import Any

import pandas as pd

from ._ids import Ids

SIDES = ("page", "user")
HEADERS = (re.compile("page|title|article", re.I), re.compile("user|editor|author|contributor|^ip", re.I))
Parts = tuple[pd.DataFrame, list[list[Any]]]


def write(network: Any, tables: list[Any], columns: tuple[Any, Any] | None, ids: list[Ids], folder: Path) -> None:
    """Every node is listed, so that one without edges is kept and an id such as "NA" is not taken for a gap."""
    if isinstance(network, pd.DataFrame):
        columns = columns or columns_of(network)
    edges, nodes = parts_of(network, columns)
    folder.mkdir()
    for side, column, table, listed, known in zip(SIDES, columns or SIDES, tables, nodes, ids):
        edges[side] = known.add(edges[side], side)
        others = pd.concat([edges[side], *([known.add(pd.Series(listed), side)] if listed else [])]).drop_duplicates()
        rows = pd.DataFrame({"id": []}, dtype=object) if table is None else covariates(table, side, column, known)
        if table is not None and isinstance(table.index, pd.RangeIndex) and len(rows.columns) > len(table.columns):
            if not others.isin(rows["id"]).all():
                raise ValueError(f"The table of {side}s has no ids. Put them into its index, or into a column 'id'.")
        rows = rows.set_index("id")
        if rows.index.has_duplicates:
            raise ValueError(f"The table of {side}s lists {rows.index[rows.index.duplicated()][0]} twice.")
        rows = rows.astype(object).reindex(rows.index.union(pd.Index(others), sort=False))
        rows.to_csv(folder / f"{side}s.csv", index_label="id", quoting=csv.QUOTE_ALL)
    edges.to_csv(folder / "edges.csv", index=False, quoting=csv.QUOTE_NONNUMERIC)


def covariates(table: Any, side: str, column: Any, known: Ids) -> pd.DataFrame:
    """The ids are the column "id", that of the edges, or else the index. Other columns keep their names."""
    if not isinstance(table, pd.DataFrame):
        raise ValueError(f"The table of {side}s must be a DataFrame, not {type(table).__name__}.")
    key = next((name for name in ("id", column, side) if name in table.columns), None)
    texts = known.add(table.index.to_series() if key is None else table[key], side)
    return table.drop(columns=[key] if key is not None else []).assign(id=texts.to_numpy())


def parts_of(network: Any, columns: tuple[Any, Any] | None) -> Parts:
    """The edges, and for each side the nodes that the network lists."""
    if isinstance(network, pd.DataFrame):
        return of_table(network, columns), [[], []]
    if hasattr(network, "tocoo"):
        cells = network.tocoo()
        edges = pd.DataFrame({"page": cells.row, "user": cells.col}, dtype="int64").assign(weight=cells.data * 1.0)
        return edges[edges["weight"] != 0].copy(), [list(range(count)) for count in cells.shape]
    if hasattr(network, "get_edgelist"):
        vertices = network.vs
        names = vertices["name"] if "name" in vertices.attributes() else list(range(len(vertices)))
        sides = [(name, vertex.attributes().get("type")) for name, vertex in zip(names, vertices)]
        ends = [(names[one.source], names[one.target], one.attributes().get("weight")) for one in network.es]
        return of_graph(sides, ends, "type")
    if hasattr(network, "nodes") and hasattr(network, "edges"):
        return of_graph(list(network.nodes(data="bipartite")), list(network.edges(data="weight")), "bipartite")
    raise ValueError(
        "A network is a DataFrame of edges, a SciPy sparse matrix, a networkx or igraph graph, or a path, "
        f"not {type(network).__name__}."
    )


def columns_of(table: pd.DataFrame) -> tuple[Any, Any]:
    """Of two columns, the header of either can say which is which."""
    others = [name for name in table.columns if name != "weight"]
    if len(others) != 2:
        return SIDES
    first, second = (bool(HEADERS[0].search(str(name))) - bool(HEADERS[1].search(str(name))) for name in others)
    if first == second:
        warnings.warn(f"The column {others[0]!r} was taken for the pages. Say which is which with columns=.")
    return (others[0], others[1]) if first >= second else (others[1], others[0])


def of_table(table: pd.DataFrame, columns: tuple[Any, Any] | None) -> pd.DataFrame:
    page, user = columns or SIDES
    if page not in table.columns or user not in table.columns:
        raise ValueError(f"The edges have the columns {list(table.columns)}. Name two with columns=(pages, users).")
    edges = pd.DataFrame({"page": table[page], "user": table[user]})
    return edges.assign(weight=table["weight"]) if "weight" in table.columns else edges


def of_graph(nodes: list[tuple[Any, Any]], ends: list[tuple[Any, Any, Any]], attribute: str) -> Parts:
    sides = dict(nodes)
    if len(sides) < len(nodes):
        raise ValueError("Two vertices have the same name. Give each a name of its own.")
    for node, side in nodes:
        if side not in (0, 1):
            raise ValueError(f"The node {node!r} needs the attribute {attribute!r}: 0 for a page and 1 for a user.")
    rows = []
    for one, other, weight in ends:
        if sides[one] == sides[other]:
            raise ValueError(f"The edge from {one!r} to {other!r} stays on one side, so the graph is not bipartite.")
        rows.append((*((other, one) if sides[one] else (one, other)), 1 if weight is None else weight))
    edges = pd.DataFrame(rows, columns=[*SIDES, "weight"])
    return edges, [[node for node, own in nodes if own == side] for side in (0, 1)]

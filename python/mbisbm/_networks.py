"""Writes a network that Python holds as files that the program reads."""

import csv
import warnings
from pathlib import Path
from typing import Any

import pandas as pd

from . import _frames
from ._ids import Ids, text_of

SIDES = ("page", "user")
Columns = tuple[Any, Any] | None
Parts = tuple[pd.DataFrame, list[list[Any]]]


def write(network: Any, tables: list[Any], columns: Columns, ids: list[Ids], scratch: Path) -> Path:
    """Returns the path to read."""
    if hasattr(network, "tocoo") and may_be_one_set(network.tocoo()) and all(table is None for table in tables):
        return write_square(network.tocoo(), ids, scratch / "network.mtx")
    frame = _frames.frame_of(network)
    edges, nodes = parts_of(network) if frame is None else (frame, [[], []])
    edges, ends = (edges, [0, 1]) if frame is None else ends_of(frame, columns, scratch)
    if frame is not None and any("timestamp" in str(name).lower() for name in frame.columns):
        warnings.warn("These rows look like edits, and are taken for edges as they are, bots and all. See from_edits.")
    folder = scratch / "network"
    folder.mkdir()
    edges = edges.copy(deep=False)
    if len(ends) == 1:
        name_matrix(edges, ids[ends[0]], ids[1 - ends[0]])
    for at, (side, table, listed, known) in enumerate(zip(SIDES, tables, nodes, ids)):
        own = pd.Series(known.add(pd.Series(listed), side) if listed else [], dtype=object)
        if len(ends) == 1:
            header, used = side, pd.Series(list(known.values), dtype=object)
        else:
            header = columns[at] if columns else edges.columns[ends[at]]
            used = known.add(edges.iloc[:, ends[at]], side)
            edges.isetitem(ends[at], used)
        if table is not None or frame is None:
            rows = node_table(table, side, header, known, own if listed else used)
            rows = rows.reindex(rows.index.union(pd.Index(own), sort=False))
            rows.to_csv(folder / f"{side}s.csv", index_label="id", quoting=csv.QUOTE_ALL)
    if len(ends) == 2 and str(edges.columns[ends[0]]).lower() != "page":
        ids[0].borrow(ids[1])
        ids[1].borrow(ids[0])
    _frames.write(edges, folder / "edges.csv")
    return folder


def ends_of(table: pd.DataFrame, columns: Columns, scratch: Path) -> tuple[pd.DataFrame, list[int]]:
    """The table as it is written, and the positions of its pages and its users; of a matrix, the side of its rows."""
    names = list(table.columns)
    if columns and all(name in names for name in columns):
        ends = [names.index(name) for name in columns]
        headers = ["source", "target"] if str(columns[0]).lower() in ("source", "from") else list(SIDES)
        rest = [at for at, name in enumerate(names) if at not in ends and str(name).lower() not in (*SIDES, *headers)]
        return table.iloc[:, ends + rest].set_axis(headers + [names[at] for at in rest], axis=1), [0, 1]
    if names in ([0, 1], [0, 1, 2]):
        table = table.set_axis(["source", "target", "weight"][:len(names)], axis=1)
    roles = {} if columns else _frames.roles(table, "network", scratch)
    if "matrix" in roles:
        return table, [roles["matrix"]]
    if not all(side in roles for side in SIDES):
        raise ValueError(f"The edges have the columns {names}. Name two with columns=(pages, users).")
    return table, [roles[side] for side in SIDES]


def name_matrix(cells: pd.DataFrame, down: Ids, across: Ids) -> None:
    """The reader decides whether the first column names the rows, and whether the last ones are sums."""
    if not isinstance(cells.columns[0], str):
        cells.insert(0, "page", cells.index)
    first = cells.iloc[:, 0]
    has_names = not pd.api.types.is_numeric_dtype(first)
    down.values |= {f"p{at + 1}": label for at, label in enumerate(cells.index)}
    if has_names:
        cells.isetitem(0, down.add(first, "row"))
    else:
        down.values |= {text_of(value): value for value in first}
    headers = across.add(pd.Series(list(cells.columns[int(has_names):])), "column")
    cells.columns = pd.Index([*cells.columns[:int(has_names)], *headers])


def node_table(table: Any, side: str, column: Any, known: Ids, used: "pd.Series[Any]") -> pd.DataFrame:
    """The ids are the column "id", that of the edges, or else the index."""
    if table is None:
        return pd.DataFrame(index=pd.Index(used))
    table = table.to_pandas() if hasattr(table, "to_pandas") else table
    if not isinstance(table, pd.DataFrame):
        raise ValueError(f"The table of {side}s must be a DataFrame, not {type(table).__name__}.")
    key = next((name for name in ("id", column, side) if name in table.columns), None)
    texts = known.add(table.index.to_series() if key is None else table[key], side)
    if key is None and isinstance(table.index, pd.RangeIndex) and not used.isin(texts).all():
        raise ValueError(f"The table of {side}s has no ids. Put them into its index, or into a column 'id'.")
    if texts.duplicated().any():
        raise ValueError(f"The table of {side}s lists {texts[texts.duplicated()].iloc[0]} twice.")
    rows = table.drop(columns=[] if key is None else [key]).astype(object).set_axis(pd.Index(texts), axis=0)
    for name in (name for name in rows.columns if str(name).lower() == "label" or str(name).startswith("c_")):
        words = {value: text_of(value) for value in rows[name].dropna().unique() if not isinstance(value, str)}
        known.words[name if name.startswith("c_") else "label"] = {text: value for value, text in words.items()}
        rows[name] = pd.Series([words.get(value, value) for value in rows[name]], rows.index, dtype=object)
    return rows


def may_be_one_set(cells: Any) -> bool:
    """Whether a matrix is symmetric or triangular, as that of a graph is."""
    if cells.shape[0] != cells.shape[1]:
        return False
    return bool((cells != cells.T).nnz == 0 or (cells.row < cells.col).all() or (cells.row > cells.col).all())


def write_square(cells: Any, ids: list[Ids], file: Path) -> Path:
    """The reader decides whether all the nodes are on both axes, and names them in one of two ways."""
    for known, letter in zip(ids, "pu"):
        known.values |= {f"{prefix}{at + 1}": at for at in range(cells.shape[0]) for prefix in ("", letter)}
    with open(file, "w", encoding="ascii") as text:
        text.write(f"%%MatrixMarket matrix coordinate real general\n{cells.shape[0]} {cells.shape[1]} {cells.nnz}\n")
        text.writelines(f"{i + 1} {j + 1} {float(value)}\n" for i, j, value in zip(cells.row, cells.col, cells.data))
    return file


def parts_of(network: Any) -> Parts:
    """The edges of a matrix or a graph, and for each side the nodes that it lists."""
    if hasattr(network, "tocoo"):
        cells = network.tocoo()
        edges = pd.DataFrame({"page": cells.row, "user": cells.col}, dtype="int64").assign(weight=cells.data * 1.0)
        return edges[edges["weight"] != 0].copy(), [list(range(count)) for count in cells.shape]
    if hasattr(network, "get_edgelist"):
        vertices = network.vs
        key = next((key for key in ("name", "_nx_name", "label", "id") if is_name(vertices, key)), None)
        names = vertices[key] if key else list(range(len(vertices)))
        ends = [(names[one.source], names[one.target], one.attributes()) for one in network.es]
        return of_graph([(name, vertex.attributes()) for name, vertex in zip(names, vertices)], ends)
    if hasattr(network, "nodes") and hasattr(network, "edges"):
        return of_graph(list(network.nodes(data=True)), list(network.edges(data=True)))
    raise ValueError(
        "A network is a table of edges, a SciPy sparse matrix, a networkx or igraph graph, or a path, "
        f"not {type(network).__name__}."
    )


def is_name(vertices: Any, key: str) -> bool:
    """Files give igraph ids and labels, which name the vertices only if no two are alike."""
    return key in vertices.attributes() and (key == "name" or len(set(vertices[key]) - {None}) == len(vertices))


def of_graph(nodes: list[tuple[Any, Any]], ends: list[tuple[Any, Any, Any]]) -> Parts:
    sides = {node: known.get("bipartite", known.get("type")) for node, known in nodes}
    if len(sides) < len(nodes):
        raise ValueError("Two vertices have the same name. Give each a name of its own.")
    for node, side in sides.items():
        if side not in (0, 1):
            raise ValueError(f"The node {node!r} needs the attribute 'bipartite' or 'type': 0 for a page, else 1.")
    rows = []
    for one, other, known in ends:
        if sides[one] == sides[other]:
            raise ValueError(f"The edge from {one!r} to {other!r} stays on one side, so the graph is not bipartite.")
        numbers = {name: value for name, value in known.items() if pd.api.types.is_number(value) or name == "weight"}
        rows.append(numbers | dict(zip(SIDES, (other, one) if sides[one] else (one, other))))
    edges = pd.DataFrame(rows, columns=list(dict.fromkeys([*SIDES, *(name for row in rows for name in row)])))
    return edges, [[node for node, own in sides.items() if own == side] for side in (0, 1)]

"""Frames as people have them. These run with the oldest pandas that is supported, and with the newest."""

import random
import re

import igraph
import networkx
import pandas as pd
import pytest

import mbisbm

PAIRS = [(f"P{p}", f"U{u}") for p in range(12) for u in range(18) if p % 2 == u % 2 and (p + u) % 7] + [("P0", "U1")]
EDGES = pd.DataFrame(PAIRS, columns=["page", "user"])
PLANTED = {frozenset(f"P{page}" for page in range(start, 12, 2)) for start in (0, 1)}
COUNTS = EDGES.astype("category").groupby(["page", "user"], observed=False).size()


def quick(network, **more):
    return mbisbm.fit(network, 2, report=False, quiet=True, threads=1, **more)


def groups(frame):
    return {frozenset(ids) for _, ids in frame.groupby("community")["id"]}


def converted():
    graph = networkx.Graph(PAIRS)
    networkx.set_node_attributes(graph, {node: int(node[0] == "U") for node in graph}, "bipartite")
    return igraph.Graph.from_networkx(graph)


@pytest.mark.parametrize("make", [
    lambda: COUNTS,
    lambda: COUNTS.reset_index(name="size"),
    lambda: (COUNTS > 0).reset_index(name="weight"),
    lambda: (1 + 9 * COUNTS).reset_index().set_axis(["Source", "Target", "Weight"], axis=1),
    lambda: pd.crosstab(EDGES["page"], EDGES["user"]),
    lambda: pd.crosstab(EDGES["page"], EDGES["user"], margins=True),
    lambda: pd.crosstab(EDGES["user"], EDGES["page"]),
    lambda: networkx.to_pandas_adjacency(networkx.Graph(PAIRS)),
    lambda: pd.DataFrame(PAIRS),
    lambda: EDGES.assign(a=1, b=2).groupby(["page", "user"]).sum(),
    lambda: pd.concat([EDGES, pd.DataFrame({"page": ["P0", "P1"], "user": "nan"})]),
    lambda: networkx.to_pandas_edgelist(networkx.Graph(PAIRS)),
    converted,
])
def test_every_shape_of_the_same_edges_gives_the_same_nodes(make):
    fit = quick(make())

    assert groups(fit.pages) == PLANTED and set(fit.users["id"]) == set(EDGES["user"])


@pytest.mark.parametrize("named", [True, False])
def test_a_matrix_keeps_whole_numbers_as_ids(named):
    matrix = pd.crosstab(*(EDGES[side].str[1:].astype(int) + 100 for side in EDGES))
    fit = quick(matrix if named else matrix.rename_axis(index=None, columns=None))

    assert groups(fit.pages) == {frozenset(range(start, 112, 2)) for start in (100, 101)}
    assert set(fit.users["id"]) == set(range(100, 118))


def test_ids_that_look_like_slips_are_warned_of():
    slips = pd.DataFrame({"page": ["P0", "P1", "P2"], "user": ["", "U1 ", "nan"]})
    fit = quick(pd.concat([EDGES, slips]), users=pd.DataFrame({"id": EDGES["user"].unique()}))

    assert "nan" not in set(fit.users["id"]) and any("2 user ids, such as ''" in one for one in fit.warnings)


def test_a_table_by_position_need_only_cover_the_edges_at_hand():
    edges = EDGES.assign(page=EDGES["page"].str[1:].astype(int))
    fewer = edges[edges["page"] < 10]

    placed = quick(edges).assign(fewer, pages=pd.DataFrame({"label": list("ab") * 5}), quiet=True)

    assert set(placed.pages["id"]) >= set(range(10))


def test_a_graph_s_weight_that_is_no_number_is_not_dropped():
    graph = converted()
    graph.es["weight"] = ["x"] * len(PAIRS)

    with pytest.raises(ValueError, match='"x"'):
        quick(graph)


@pytest.mark.parametrize("kind, shape", [(networkx.Graph, "symmetric"), (networkx.DiGraph, "triangular")])
def test_a_matrix_of_all_nodes_has_each_on_one_side(kind, shape):
    graph = kind()
    graph.add_nodes_from([*EDGES["page"], *EDGES["user"]])
    graph.add_edges_from(PAIRS)
    fit = quick(networkx.to_scipy_sparse_array(graph))

    assert {list(graph)[at] for at in fit.pages["id"]} == set(EDGES["page"]) and shape in fit.warnings[0]


def test_labels_keep_their_type_and_warnings_of_reading_are_kept():
    pages = pd.DataFrame({"id": [f"P{page}".encode() for page in range(12)], "label": [7, 8] * 6})
    edges = EDGES.assign(page=[bytearray(page.encode()) for page in EDGES["page"]])
    edges["weight"] = [None] + [2] * (len(PAIRS) - 1)

    fit = quick(edges, pages=pages)

    assert fit.pages["label"].tolist() == [7, 8] * 6 and fit.pages["degree"].sum() == len(PAIRS)
    assert [warning for warning in fit.warnings if "weight" in warning] == [
        "edges.csv: 1 of the rows have no weight, and were given 1."
    ]


@pytest.mark.parametrize("seed", range(4))
def test_a_frame_and_its_csv_file_give_equal_results(seed, tmp_path):
    draw = random.Random(seed)
    name = draw.choice([int, "n{}".format, "é, {}".format])
    rows = [(name(p), name(100 + u), draw.randrange(4)) for p in range(14) for u in range(20) if draw.random() < 0.5]
    headers = draw.choice([["page", "user", "weight"], ["Source", "Target", "Count"], ["title", "editor", "other"]])
    frame = pd.DataFrame(rows, columns=headers).sample(frac=1, random_state=seed)[draw.sample(headers, 3)]
    frame.to_csv(tmp_path / "edges.csv", index=False)

    ours, theirs = quick(frame), quick(tmp_path / "edges.csv")

    assert ours.pages.equals(theirs.pages) and ours.users.equals(theirs.users) and ours.warnings == theirs.warnings


def history(years=2):
    rows = [
        (f"the_page {p}", f"Editor_{u}", pd.Timestamp(2010 + year, 1 + p % 12, 1 + u % 28), "two\nlines")
        for year in range(years) for p in range(24) for u in range(40) if p % 2 == u % 2 and (p + u + year) % 3
    ]
    rows += [("the_page 0", "Editor_1", rows[0][2], ""), ("the_page 0", "TidyBot", rows[0][2], "")]
    return pd.DataFrame(rows, columns=["name", "user", "timestamp", "comment"])


def test_edits_come_back_in_the_frames_own_names(tmp_path, capsys):
    edits = history()
    more = {"columns": {"title": "name"}, "out": tmp_path / "out"}
    mbisbm.from_edits(edits.iloc[::-1], report=False, **more)
    end = pd.Period("2011").end_time

    result = mbisbm.from_edits(edits, slices="1y", window={"to": end}, **more)

    assert groups(result.users) == {frozenset(f"Editor_{u}" for u in range(start, 40, 2)) for start in (0, 1)}
    assert set(result.pages["id"]) == set(edits["name"]) and set(result.shares["id"]) == set(result.users["id"])
    assert set(result.slices["id"]) == {*result.pages["id"], *result.users["id"]}
    assert result.activity["edits"].sum() == len(edits) - 1 and result.levels["gain"][0] > 0.3
    assert "Left out 1 edits by bot editors." in capsys.readouterr().err
    files = [file for file in tmp_path.rglob("*") if file.is_file()]
    assert [file.name for file in files if re.search(rb"Editor[ _]\d", file.read_bytes())] == ["store.sqlite"]


def test_two_results_differ_by_who_came():
    edits = history().rename(columns={"name": "title"})
    old, new = (mbisbm.from_edits(frame, report=False) for frame in (edits[edits["user"] != "Editor_0"], edits))

    changes = mbisbm.diff(old, new).changes

    assert changes.loc[changes["previous_id"].isna(), "id"].tolist() == ["Editor_0"]
    assert (changes["id"] == changes["previous_id"]).sum() == 24 + 39
    with pytest.warns(UserWarning, match="from_edits"):
        placed = old.assign(edits).users.set_index("id")["community"]
    assert placed["Editor_0"] == placed["Editor_2"] != placed["Editor_1"]


def test_a_newcomer_s_number_is_nobody_else_s():
    edits = history().rename(columns={"name": "title"})
    old = mbisbm.from_edits(edits, report=False, quiet=True)
    pairs = edits[["title", "user"]].query("user != 'TidyBot'").drop_duplicates()

    placed = old.assign(pd.concat([pairs, pd.DataFrame({"title": ["the_page 1"], "user": [3]})]), quiet=True)

    assert set(placed.users["id"]) == {*pairs["user"], 3}


def test_a_fault_in_a_frame_is_told_by_its_position():
    edits = history().rename(columns={"name": "title"}).astype({"timestamp": str})
    edits.loc[5, "timestamp"] = "soon"

    with pytest.raises(ValueError, match='^the table at position 5: "soon".*Z.$'):
        mbisbm.from_edits(edits, quiet=True)


def test_a_method_of_ones_own_sees_only_the_kept_edges():
    seen = []

    def planted(edges):
        seen.append(set(zip(edges["page"], edges["user"])))
        return {page: int(page[1:]) % 2 for page in edges["page"]}

    methods = {"planted": planted, "one": lambda edges: dict.fromkeys(edges["page"], 0)}
    gains = mbisbm.compare(EDGES, methods, k=2, replicates=2).drop_duplicates("method").set_index("method")["gain"]

    assert all(edges < set(PAIRS) for edges in seen) and seen[0] != seen[1]
    assert gains["planted"] == gains["bp"] > 0.3 and gains["one"] == 0

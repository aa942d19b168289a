"""These run in a fresh virtual environment with the wheel installed, and with no dotnet on the path."""

import json
import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import igraph
import networkx
import pandas as pd
import pytest
import scipy.sparse

import mbisbm

PAIRS = [(page, user) for page in range(12) for user in range(100, 116) if page % 2 == user % 2]
EDGES = pd.DataFrame(PAIRS, columns=["page", "user"])


def quick(network, **more):
    return mbisbm.fit(network, 2, report=False, **more)


def groups(frame):
    return {frozenset(ids) for _, ids in frame.groupby("community")["id"]}


def test_toparticles_merges_on_the_callers_integers():
    if "MBISBM_TEST_DATA" not in os.environ:
        pytest.skip("MBISBM_TEST_DATA names no folder.")
    folder = Path(os.environ["MBISBM_TEST_DATA"], "paper/toparticles")
    edges = pd.read_csv(folder / "edges.csv").apply(lambda ids: ids.str[1:].astype("int32"))
    pages, users = (pd.read_csv(folder / f"{side}.csv") for side in ("pages", "users"))
    pages, users = (table.assign(id=table["id"].str[1:].astype(int)) for table in (pages, users))

    fit = mbisbm.fit(edges, 3, pages=pages, users=users)

    assert len(edges.merge(fit.pages, left_on="page", right_on="id")) == 6417
    assert fit.pages["id"].dtype == "int32" and fit.users["lat"].dtype == float
    assert fit.summary["matched_nmi"] > 0.97
    assert "3 matched communities" in fit._repr_html_() and "<script" not in fit._repr_html_()


@pytest.mark.parametrize("kind", ["networkx", "igraph", "matrix", "path", "turned"])
def test_every_kind_of_network_gives_the_same_pages(kind, tmp_path):
    graph = networkx.Graph([pair[::-1] for pair in PAIRS])
    networkx.set_node_attributes(graph, {node: int(node >= 100) for node in graph}, "bipartite")
    EDGES.to_csv(tmp_path / "edges.csv", index=False)
    network = {
        "networkx": graph,
        "igraph": igraph.Graph.Bipartite([0] * 12 + [1] * 16, [(page, user - 88) for page, user in PAIRS]),
        "matrix": scipy.sparse.csr_matrix(([True] * len(PAIRS), (EDGES["page"], EDGES["user"] - 100))),
        "path": tmp_path / "edges.csv",
        "turned": EDGES[["user", "page"]].set_axis(["ip", "article"], axis=1),
    }[kind]

    assert groups(quick(network).pages) == {frozenset(range(0, 12, 2)), frozenset(range(1, 12, 2))}


def test_odd_ids_come_back_as_they_were_even_from_disk(tmp_path):
    odd = ["007", "7", "NA", "=1+1", "'=x", " a", "a", "a  b", "", "e\u0301", "\xe9", 'x,"y"\nz']
    edges = EDGES.assign(page=[odd[page] for page in EDGES["page"]], user=EDGES["user"].astype(str))

    for fit in (quick(edges, out=tmp_path), mbisbm.load(tmp_path)):
        assert groups(fit.pages) == {frozenset(odd[::2]), frozenset(odd[1::2])}
        assert set(fit.users["id"]) == set(edges["user"])


def test_new_nodes_are_placed_and_a_stranger_is_not():
    fit = quick(EDGES)
    more = pd.concat([EDGES, pd.DataFrame({"page": [-5, 60], "user": [100, 900]})])

    placed = fit.assign(more)

    communities = placed.pages.set_index("id")["community"]
    assert communities[-5] == communities[0] and pd.isna(communities[60])
    assert "Nothing ties 2" in placed.warnings[0]


def test_ids_keep_their_type_and_number_between_files_and_frames(tmp_path):
    (tmp_path / "nodes.csv").write_text("my,own\n")
    edges = EDGES.assign(page=[f"-{page}ism" for page in EDGES["page"]])
    edges.to_csv(tmp_path / "old.csv", index=False)
    pd.concat([edges, pd.DataFrame({"page": ["-0ism"], "user": [7]})]).to_csv(tmp_path / "new.csv", index=False)

    assert len(quick(tmp_path / "old.csv").assign(edges).pages) == 12
    assert set(quick(edges, out=tmp_path).assign(tmp_path / "new.csv").users["id"]) == {7, *EDGES["user"]}


def test_a_dict_is_a_recipe_and_progress_shows(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    EDGES.assign(user="Editor" + EDGES["user"].astype(str)).to_csv("edits.csv", index=False)
    graph = {"editors": "all", "components": "large"}
    recipe = {"source": [{"wiki": "en", "files": [Path("edits.csv")]}], "graph": graph}

    result = mbisbm.run(recipe, until="model")

    assert result.summary["k"] == 2 and result.folder == tmp_path / "out/recipe"
    assert result.pages.equals(mbisbm.load("out/recipe").pages)
    assert "graph: 12 pages" in capsys.readouterr().err
    assert sorted(os.listdir()) == ["edits.csv", "out"]


@pytest.mark.parametrize("call, message", [
    (lambda: mbisbm.fit(EDGES, 50), "K = 50 is more than"),
    (lambda: mbisbm.fit(EDGES, colour="red"), "--colour"),
    (lambda: mbisbm.fit(EDGES.assign(page=None)), "row 0 is missing"),
    (lambda: mbisbm.fit(pd.DataFrame({"page": [1, "1"], "user": [1, 2]})), "read the same"),
    (lambda: mbisbm.fit(networkx.path_graph(3)), "bipartite"),
    (lambda: mbisbm.fit(EDGES, users=pd.DataFrame({"who": [100], "x_a": [1]})), "has no ids"),
    (lambda: mbisbm.run("nowhere.toml"), "nowhere.toml"),
    (lambda: mbisbm.load("nowhere"), "has no communities"),
])
def test_wrong_input_is_a_value_error(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_to_the_group_stops_the_program_and_leaves_no_names(sent, tmp_path):
    (tmp_path / "temp").mkdir()
    code = """import mbisbm, pandas, signal
signal.signal(signal.SIGINT, signal.default_int_handler)
mbisbm.fit(pandas.DataFrame({'page': range(10**5)}).eval('user = page % 977'))"""
    python = subprocess.Popen(
        [sys.executable, "-c", code], env=os.environ | {"TMPDIR": str(tmp_path / "temp")}, start_new_session=True
    )
    wait_until(lambda: list(tmp_path.glob("temp/*/*/result")))
    child = Path("/proc", Path(f"/proc/{python.pid}/task/{python.pid}/children").read_text().strip())

    os.killpg(python.pid, sent)

    assert python.wait(60) == -sent
    wait_until(lambda: not list(tmp_path.glob("temp/mbisbm*")) and not (child / "cwd").exists())


def wait_until(holds):
    deadline = time.monotonic() + 60
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_a_failure_to_start_says_why_even_if_quiet(tmp_path, monkeypatch):
    (tmp_path / "broken").write_text("#!/bin/sh\necho No runtime was found. >&2\nexit 159\n")
    (tmp_path / "broken").chmod(0o755)
    monkeypatch.setenv("MBISBM_PROGRAM", str(tmp_path / "broken"))

    with pytest.raises(RuntimeError, match="(?s)159.*No runtime"):
        mbisbm.fit("edges.csv", quiet=True)


def test_the_module_is_the_command_and_has_its_version():
    said = subprocess.run([sys.executable, "-m", "mbisbm", "--version"], text=True, capture_output=True).stdout

    assert said.startswith(mbisbm.__version__)


def test_the_notebook_runs(tmp_path, monkeypatch):
    if "MBISBM_TEST_DATA" not in os.environ:
        pytest.skip("MBISBM_TEST_DATA names no folder.")
    monkeypatch.chdir(tmp_path)
    os.symlink(Path(os.environ["MBISBM_TEST_DATA"], "whole-wikis/irish-legislators.csv.gz"), "irish-legislators.csv.gz")
    cells = json.loads((Path(__file__).parents[2] / "docs/tutorial.ipynb").read_text())["cells"]
    code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    names = {}

    exec(code, names)

    assert len(code.splitlines()) <= 15 and len(names["merged"]) == len(names["edits"])
    assert set(names["result"].users["id"]) <= set(names["edits"]["user"])
    assert Path("activity.pdf").read_bytes().startswith(b"%PDF")


def test_the_manuals_python_and_r_run(tmp_path):
    manual = (Path(__file__).parents[2] / "docs/python.md").read_text()
    for language, command in (("python", [sys.executable, "-"]), ("r", ["Rscript", "-"])):
        code = "\n".join(re.findall(f"```{language}\n(.*?)```", manual, re.DOTALL))
        done = subprocess.run(command, input=code, cwd=tmp_path, text=True, capture_output=True)

        assert done.returncode == 0, done.stderr
        assert "community" in done.stdout

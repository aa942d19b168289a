"""The peers that mbisbm is timed beside. Each prints its seconds, which leave out imports and loading, and its result.

usage: peers.py sklearn|graph-tool NETWORK K REPEATS THREADS
       peers.py iterparse DUMP.xml.gz
       peers.py script NETWORK K OUT.csv   (timed from outside, so it prints only its result)
"""
import csv
import gzip
import os
import statistics
import sys
import time
import xml.etree.ElementTree as xml

if len(sys.argv) > 5:
    os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = sys.argv[5]

import numpy


def load(folder):
    def rows(name):
        if not os.path.exists(f"{folder}/{name}.csv"):
            return []
        with open(f"{folder}/{name}.csv", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    edges = rows("edges")
    ends, labels = [], []
    for side in "page", "user":
        # The peers cannot take isolated nodes, so those are left out of their network and their score.
        ids, positions = numpy.unique([edge[side] for edge in edges], return_inverse=True)
        label = {node["id"]: node.get("label") for node in rows(f"{side}s")}
        ends.append(positions)
        labels += [label.get(name) for name in ids]
    return ends, labels


def spectral(ends, k):
    from scipy.sparse import csr_matrix
    from sklearn.cluster import SpectralCoclustering

    matrix = csr_matrix((numpy.ones(len(ends[0])), tuple(ends)))

    def fit():
        model = SpectralCoclustering(n_clusters=k, random_state=1).fit(matrix)
        return numpy.concatenate([model.row_labels_, model.column_labels_])
    return fit


def planted(ends, k):
    import graph_tool
    from graph_tool.inference import PPBlockState, minimize_blockmodel_dl

    graph = graph_tool.Graph(directed=False)
    graph.add_edge_list(numpy.column_stack([ends[0], ends[1] + ends[0].max() + 1]))
    graph_tool.seed_rng(1)
    given = {"B_min": k, "B_max": k}
    return lambda: minimize_blockmodel_dl(graph, state=PPBlockState, multilevel_mcmc_args=given).get_blocks().a.copy()


def matched_nmi(truth, found):
    def entropy(values):
        shares = numpy.unique(values, return_counts=True)[1] / len(values)
        return -(shares * numpy.log(shares)).sum()

    truth, found = zip(*((label, block) for label, block in zip(truth, found) if label))
    joint = entropy([f"{a} {b}" for a, b in zip(truth, found)])
    return (entropy(truth) + entropy(found) - joint) / joint


def whole_job(folder, k, out):
    """What `mbisbm fit --no-report` does: reads the folder, fits, scores, and writes each node's community."""
    import pandas
    from scipy.sparse import csr_matrix
    from sklearn.cluster import SpectralCoclustering
    from sklearn.metrics import mutual_info_score

    edges = pandas.read_csv(f"{folder}/edges.csv")
    (rows, pages), (columns, users) = pandas.factorize(edges["page"]), pandas.factorize(edges["user"])
    model = SpectralCoclustering(n_clusters=k, random_state=1).fit(csr_matrix((numpy.ones(len(rows)), (rows, columns))))
    found = pandas.concat([
        pandas.DataFrame({"side": side, "id": ids, "community": labels + 1})
        .merge(pandas.read_csv(f"{folder}/{side}s.csv"), on="id")
        for side, ids, labels in (("page", pages, model.row_labels_), ("user", users, model.column_labels_))])
    found[["side", "id", "community"]].to_csv(out, index=False)
    shares = found.groupby(["label", "community"]).size() / len(found)
    return mutual_info_score(found["label"], found["community"]) / -(shares * numpy.log(shares)).sum()


def count_revisions(path):
    """Takes from each revision what mbisbm does, and stores nothing."""
    count = 0
    with gzip.open(path) as file:
        for _, element in xml.iterparse(file):
            if element.tag.endswith("}revision"):
                space = element.tag[:-len("revision")]
                editor = element.find(space + "contributor")[0].text
                count += all((editor, element.findtext(space + "id"), element.findtext(space + "timestamp")))
                element.clear()
            elif element.tag.endswith("}page"):
                element.clear()
    return count


def timed(work, repeats):
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds), result


if sys.argv[1] == "iterparse":
    print(*timed(lambda: count_revisions(sys.argv[2]), 1))
elif sys.argv[1] == "script":
    print(whole_job(sys.argv[2], int(sys.argv[3]), sys.argv[4]))
else:
    network, true_labels = load(sys.argv[2])
    peer = {"sklearn": spectral, "graph-tool": planted}[sys.argv[1]](network, int(sys.argv[3]))
    took, communities = timed(peer, int(sys.argv[4]))
    print(took, matched_nmi(true_labels, communities))

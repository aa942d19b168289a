"""The whole job by igraph's Leiden: reads a network folder, finds communities, and writes each node's.

usage: leiden.py NETWORK OUT.csv

It maximises modularity at resolution 1 with two iterations, igraph's defaults, and is not told K. It is timed from
outside, and prints its matched NMI against the labels.
"""
import random
import sys

import igraph
import numpy
import pandas


def entropy(counts: pandas.Series) -> float:
    shares = counts / counts.sum()
    return float(-(shares * numpy.log(shares)).sum())


def matched_nmi(nodes: pandas.DataFrame) -> float:
    joint = entropy(nodes.groupby(["label", "community"]).size())
    return (entropy(nodes["label"].value_counts()) + entropy(nodes["community"].value_counts()) - joint) / joint


def main(folder: str, out: str) -> None:
    random.seed(1)
    edges = pandas.read_csv(f"{folder}/edges.csv")
    rows, pages = pandas.factorize(edges["page"])
    columns, users = pandas.factorize(edges["user"])
    graph = igraph.Graph(n=len(pages) + len(users), edges=numpy.column_stack([rows, columns + len(pages)]))
    found = numpy.array(graph.community_leiden(objective_function="modularity").membership) + 1
    sides = {"page": (pages, found[:len(pages)]), "user": (users, found[len(pages):])}
    nodes = pandas.concat([
        pandas.DataFrame({"side": side, "id": ids, "community": communities})
        .merge(pandas.read_csv(f"{folder}/{side}s.csv"), on="id", how="left")
        for side, (ids, communities) in sides.items()
    ])
    nodes[["side", "id", "community"]].to_csv(out, index=False)
    print(matched_nmi(nodes.dropna(subset=["label"])))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2])

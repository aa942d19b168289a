"""The whole job by igraph's Leiden: reads a network folder's edges, finds communities, and writes each node's.

usage: leiden.py NETWORK OUT.csv [weights]

It maximises modularity at resolution 1 with two iterations, igraph's defaults, and is not told K. It is timed and
scored from outside.
"""
import random
import sys

import igraph
import numpy
import pandas


def main(folder: str, out: str, weighted: bool) -> None:
    random.seed(1)
    edges = pandas.read_csv(f"{folder}/edges.csv")
    rows, pages = pandas.factorize(edges["page"])
    columns, users = pandas.factorize(edges["user"])
    graph = igraph.Graph(n=len(pages) + len(users), edges=numpy.column_stack([rows, columns + len(pages)]))
    weights = edges["weight"].tolist() if weighted and "weight" in edges else None
    found = graph.community_leiden(objective_function="modularity", weights=weights).membership
    sides = ["page"] * len(pages) + ["user"] * len(users)
    nodes = pandas.DataFrame({"side": sides, "id": [*pages, *users], "community": numpy.array(found) + 1})
    nodes.to_csv(out, index=False)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], weighted=len(sys.argv) > 3)

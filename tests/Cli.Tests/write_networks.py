"""Writes one network as pandas, networkx, igraph and SciPy do with default arguments, into the folder given."""
import os
import sys

import igraph
import networkx
import pandas
import scipy.io
import scipy.sparse

os.chdir(sys.argv[1])
table = pandas.read_csv("truth.csv")
pairs = list(table.itertuples(index=False, name=None))
pages, users = sorted(set(table.page)), sorted(set(table.user))
os.mkdir("named")
os.mkdir("numbered")

table.to_csv("named/pandas.csv")
for packing in ["gz", "bz2", "xz", "zip", "tar", "tar.gz"]:
    table.to_csv(f"named/pandas.csv.{packing}")
pandas.DataFrame(pairs).to_csv("named/pandas-unnamed.csv")
table.to_json("named/pandas.json")
table.to_excel("named/pandas.xlsx")
pandas.crosstab(table.page, table.user).to_csv("named/pandas-crosstab.csv")
pandas.crosstab(table.user, table.page, margins=True).to_csv("named/pandas-margins.csv")
pandas.crosstab(table.page, table.user).to_json("named/pandas-crosstab.json")
table.assign(n=2).pivot(index="page", columns="user", values="n").to_csv("named/pandas-pivot.csv")
table.groupby(["page", "user"]).size().to_excel("named/pandas-grouped.xlsx")

graph = networkx.Graph(pairs)
networkx.set_node_attributes(graph, {node: int(node in users) for node in graph}, "bipartite")
networkx.write_edgelist(graph, "named/networkx.edgelist")
networkx.write_weighted_edgelist(graph, "named/networkx-weighted.edgelist")
networkx.write_adjlist(graph, "named/networkx.adjlist")
networkx.write_graphml(graph, "named/networkx.graphml")
networkx.write_gexf(graph, "named/networkx.gexf")
networkx.write_pajek(graph, "named/networkx.net")
networkx.to_pandas_edgelist(graph).to_csv("named/networkx.csv")
networkx.to_pandas_adjacency(graph).to_csv("named/networkx-adjacency.csv")
networkx.write_gml(graph, "networkx.gml")

typed = igraph.Graph.Bipartite(
    [0] * len(pages) + [1] * len(users), [(pages.index(p), len(pages) + users.index(u)) for p, u in pairs])
typed.write_edgelist("numbered/igraph.edgelist")
typed.write_pajek("numbered/igraph.net")
typed.write_adjacency("numbered/igraph.adjacency")
scipy.io.savemat("numbered/igraph.mat", {"A": typed.get_adjacency_sparse()})
typed.vs["name"] = pages + users
typed.write_graphml("named/igraph.graphml")
typed.write_graphmlz("named/igraph.graphmlz")
typed.write_ncol("named/igraph.ncol", weights=None)
typed.write_lgl("named/igraph.lgl", weights=None)

matrix = scipy.sparse.csr_matrix(pandas.crosstab(table.page, table.user).values)
scipy.io.mmwrite("numbered/scipy.mtx", matrix)
scipy.io.mmwrite("numbered/scipy-dense.mtx", matrix.toarray())
scipy.io.savemat("numbered/scipy.mat", {"ties": matrix})
scipy.io.savemat("numbered/scipy-dense.mat", {"ties": matrix.toarray()})
scipy.io.mmwrite("scipy-symmetric.mtx", networkx.to_scipy_sparse_array(graph))
scipy.io.savemat("scipy-list.mat", {"edges": list(zip(*matrix.nonzero()))})
networkx.write_adjlist(networkx.relabel_nodes(graph, lambda name: f"the {name}"), "spaces.adjlist")
networkx.write_adjlist(networkx.davis_southern_women_graph(), "davis.adjlist")
scipy.sparse.save_npz("scipy.npz", matrix)

edits = table.assign(user="192.0.2." + table.user.str[1:], timestamp=pandas.Timestamp("2016-03-01 10:00"))
edits.to_excel("edits.xlsx")
edits.to_json("edits.json")
edits.to_csv("edits.csv")

"""Writes networks.json: link values by their definitions, graph measures by networkx, and SciPy's one-tailed test."""
import json
from itertools import combinations
from pathlib import Path

import networkx as nx
import numpy as np
from scipy import stats

RATE = 100


def rows(count, length):
    """Chirps that the test makes too."""
    n = np.arange(length)
    return np.array([np.sin(0.003 * (n + 3 * k) ** 2) + 0.5 * np.cos(0.31 * (k + 1) * n) + k for k in range(count)])


def correlation_z(x, y):
    n, most = len(x), round(0.2 * RATE)
    x, y = stats.zscore(x), stats.zscore(y)
    r = np.abs(np.correlate(x, y, "full") / n)[n - 1 - most : n + most]
    lag = abs(r.argmax() - most)
    bartlett = np.correlate(x, x, "full") @ np.correlate(y, y, "full") / n**2
    return np.arctanh(r.max()) / np.sqrt(bartlett / (n - lag)) * (1 if lag else -1)


def wpli(x, y):
    lead = (x * y.conj()).imag
    return abs(lead.mean()) / np.abs(lead).mean()


def graph_measures(links, nodes, density):
    kept = sorted(zip(links, combinations(range(nodes), 2)), reverse=True)[: round(density * len(links))]
    graph = nx.empty_graph(nodes)
    for weight, pair in kept:
        graph.add_edge(*pair, weight=weight / kept[0][0], length=kept[0][0] / weight)
    paths = nx.all_pairs_dijkstra_path_length(graph, weight="length")
    lengths = [length for node, row in paths for other, length in row.items() if other != node]
    return {
        "density": density,
        "rawClustering": nx.average_clustering(graph, weight="weight"),
        "rawPathLength": np.mean(lengths),
        "connectedShare": len(lengths) / nodes / (nodes - 1),
    }


parts = rows(8, 2 * RATE)
links = np.sin(np.arange(171) ** 2 + 1) ** 2
coarse, other = np.round(links * 32) / 32, np.round(np.cos(np.arange(171)) ** 4 * 32) / 32
reference = {
    "correlation": [correlation_z(x, y) for x, y in combinations(rows(4, RATE), 2)],
    "wpli": [wpli(x, y) for x, y in combinations(parts[:4] + 1j * parts[4:], 2)],
    "graphs": [graph_measures(links, 19, density) for density in (0.1, 0.25, 0.6)],
    "greater": [stats.wilcoxon(a, b, alternative="greater").pvalue for a, b in ((coarse, other), (other, coarse))],
}
Path(__file__).with_suffix(".json").write_text(json.dumps(reference) + "\n")

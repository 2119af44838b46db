"""graph-tool's block models, on one thread: blockmodels.py EDGES NODES SEED METHOD...

EDGES has a line of two nodes, counted from 1, for each edge. For each METHOD, a line is printed
with the seconds of the fit alone and then each node's block.
"""

import sys
import time

import graph_tool
import numpy
from graph_tool.inference import PPBlockState, minimize_blockmodel_dl


def planted_multilevel(graph: graph_tool.Graph) -> PPBlockState:
    return minimize_blockmodel_dl(graph, state=PPBlockState)


def planted_merge_split(graph: graph_tool.Graph) -> PPBlockState:
    state = PPBlockState(graph)
    state.multiflip_mcmc_sweep(beta=numpy.inf, niter=1000)
    return state


# Each optimiser of the planted partition finds a shorter description than the other on some sets.
METHODS = {
    "PP multilevel": planted_multilevel,
    "PP merge-split": planted_merge_split,
    "SBM": minimize_blockmodel_dl,
}


def main() -> None:
    edges, nodes, seed, *methods = sys.argv[1:]
    graph_tool.openmp_set_num_threads(1)
    graph = graph_tool.Graph(directed=False)
    graph.add_vertex(int(nodes))
    graph.add_edge_list(numpy.loadtxt(edges, dtype=int, ndmin=2) - 1)
    # The first state of a process fills a table of logarithms, which no one method should pay for.
    PPBlockState(graph)
    for method in methods:
        graph_tool.seed_rng(int(seed))
        numpy.random.seed(int(seed))
        began = time.perf_counter()
        state = METHODS[method](graph)
        print(time.perf_counter() - began, *state.get_blocks().a)


if __name__ == "__main__":
    main()

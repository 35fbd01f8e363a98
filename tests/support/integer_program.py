"""The largest γ-quasi-clique by integer programming (CP-SAT), sharing nothing with the core."""

import math
import time

import networkx as nx
from ortools.sat.python import cp_model


def new_solver(seconds):
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = max(seconds, 0)
    # It would take Ctrl-C from Python, and leave it to end the process from then on.
    solver.parameters.catch_sigint_signal = False
    return solver


def _largest_with_degree(graph, degree, least, most, seconds):
    """The largest set of `least` to `most` nodes in which each has `degree` neighbours."""
    model = cp_model.CpModel()
    chosen = {v: model.new_bool_var("") for v in graph}
    for v in graph:
        model.add(sum(chosen[u] for u in graph[v]) >= degree * chosen[v])
    size = sum(chosen.values())
    model.add_linear_constraint(size, least, most)
    model.maximize(size)
    solver = new_solver(seconds)
    solver.parameters.num_workers = 1
    status = solver.solve(model)
    if status == cp_model.INFEASIBLE:
        return 0
    if status != cp_model.OPTIMAL:
        raise TimeoutError
    return round(solver.objective_value)


def largest_size(n, edges, gamma, seconds=math.inf):
    """Decomposes by least degree, after DDA (Pastukhov, Veremyev, Boginski and Prokopyev 2018).

    A set whose nodes have d neighbours each is a γ-quasi-clique if it has at most 1 + d/γ nodes.
    """
    deadline = time.perf_counter() + seconds
    graph = nx.Graph(map(tuple, edges.tolist()))
    cores = nx.core_number(graph)
    best = min(n, 1)
    for degree in range(max(cores.values(), default=0), 0, -1):
        most = 1 + math.floor(degree / gamma)
        if most <= best:
            break
        core = graph.subgraph(v for v in graph if cores[v] >= degree).copy()
        left = deadline - time.perf_counter()
        best = max(best, _largest_with_degree(core, degree, best + 1, most, left))
    return best

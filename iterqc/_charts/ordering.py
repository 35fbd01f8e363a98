"""Brings together the rows of a matrix that are alike."""

from threading import Event

import numpy as np
from numpy.typing import NDArray

from iterqc._model.progress import Progress

Matrix = NDArray[np.float64]


def block_order(profiles: Matrix, stop: Event | None = None) -> list[int]:
    """The leaves of an average-linkage tree, each join turned so that its closest ends meet.

    Nearest-neighbour chains find the tree in O(n²) once the distances are known.
    """
    products = profiles @ profiles.T
    squares = np.diag(products)
    distance = np.sqrt(np.maximum(squares[:, None] + squares - 2 * products, 0))
    between = distance.copy()
    np.fill_diagonal(between, np.inf)
    runs = {row: [row] for row in range(len(profiles))}
    chain: list[int] = []
    while len(runs) > 1:
        Progress(stop=stop).tick()
        chain = chain or [next(iter(runs))]
        a = chain[-1]
        nearest = int(between[a].argmin())
        if len(chain) < 2 or between[a, nearest] < between[a, chain[-2]]:
            chain.append(nearest)
            continue
        b, chain = chain[-2], chain[:-2]
        first, second = runs[b], runs.pop(a)
        merged = (between[b] * len(first) + between[a] * len(second)) / (len(first) + len(second))
        between[b] = between[:, b] = merged
        between[a] = between[:, a] = np.inf
        turns = [(x, y) for x in (first, first[::-1]) for y in (second, second[::-1])]
        first, second = min(turns, key=lambda turn: distance[turn[0][-1], turn[1][0]])
        runs[b] = first + second
    (order,) = runs.values()
    half = len(order) // 2
    fuller_first = squares[order[:half]].sum() >= squares[order[len(order) - half :]].sum()
    return order if fuller_first else order[::-1]

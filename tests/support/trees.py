"""Maps and trees of any size and of no search, for what only lays them out and draws them."""

import numpy as np

from iterqc._model.subproblems import Branch, Ending, RootState, SearchTree, SubproblemMap
from iterqc._model.trace import NO_NODES


def random_map(count, seed=1, done=1.0):
    rng = np.random.default_rng(seed)
    states = np.where(rng.random(count) < 0.7, RootState.SCREENED, RootState.CLOSED)
    work = np.where(states == RootState.SCREENED, 300, rng.lognormal(9, 2.5, count)) + 1
    reached = np.arange(count) < done * count
    return SubproblemMap(
        roots=rng.permutation(count).astype(np.int32),
        states=(states * reached).astype(np.uint8),
        rules=rng.integers(3, size=count).astype(np.uint8),
        work=(work * reached).astype(np.int64),
        branches=(work * reached // 5000).astype(np.int64),
    )


def random_tree(splits, seed=1):
    """Its branches are numbered breadth first, which is not the order in which they are drawn."""
    rng, rows = np.random.default_rng(seed), [(-1, False, splits)]
    for number, (_, _, size) in enumerate(rows):  # It grows meanwhile.
        if size:
            taken = int(size * rng.beta(1, 3))
            rows += [(number, True, taken), (number, False, size - 1 - taken)]
    parents, takes, sizes = map(np.array, zip(*rows, strict=True))
    empty = dict.fromkeys(("members", "candidates", "excluded", "dropped", "about"), NO_NODES)
    return SearchTree(
        root=0,
        k=2,
        parents=parents.astype(np.int32),
        takes=takes,
        endings=np.where(sizes, Ending.SPLIT, Ending.CLOSED).astype(np.uint8),
        nodes=np.where(sizes, rng.integers(20, size=len(rows)), -1).astype(np.int32),
        rules=rng.choice([0, 6, 9, 9], len(rows)).astype(np.uint8),
        work=np.ones(len(rows), np.int64),
        prunes={},
        whole=True,
        branch=lambda number: Branch(**empty, target=3, sentence=f"Branch {number}"),
    )

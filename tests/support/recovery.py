"""How well modules recover known complexes, after Nepusz, Yu and Paccanaro 2012."""

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csr_array

MATCH = 0.25


def overlap_scores(rows, columns):
    """|A∩B|² / (|A|·|B|) for each set of `rows` against each set of `columns`."""
    number = {node: at for at, node in enumerate(set().union(*rows, *columns))}

    def incidence(sets):
        cells = [(at, number[node]) for at, nodes in enumerate(sets) for node in nodes]
        places = np.array(cells, int).reshape(-1, 2).T
        return csr_array((np.ones(len(cells)), tuple(places)), (len(sets), len(number)))

    a, b = incidence(rows), incidence(columns)
    return (a @ b.T).toarray() ** 2 / np.outer(a.sum(axis=1), b.sum(axis=1))


def matches(modules, complexes, proteins):
    """The overlap scores that count, by module and by complex. Those are cut to `proteins`."""
    known = [cut for whole in complexes if len(cut := set(whole) & proteins) >= 3]
    scores = overlap_scores([set(module) for module in modules], known)
    return np.where(scores < MATCH, 0, scores)


def f_and_mmr(modules, complexes, proteins):
    """The F-measure and the maximum matching ratio, against the complexes cut to `proteins`."""
    scores = matches(modules, complexes, proteins)
    if not scores.any():
        return 0.0, 0.0
    precision, recall = scores.any(axis=1).mean(), scores.any(axis=0).mean()
    matching = scores[linear_sum_assignment(scores, maximize=True)].sum()
    return 2 * precision * recall / (precision + recall), matching / scores.shape[1]


def read_sets(path):
    return [set(line.split()) for line in path.read_text().splitlines() if line.strip()]

"""Where the nodes of one cluster sit: on rings or in rows, with close partners side by side."""

import math

import numpy as np
from numpy.typing import NDArray

from iterqc._charts.ordering import Matrix


def rings(count: int, on_one: int) -> Matrix:
    """Seats at least 1 apart about (0, 0). Up to `on_one` make one ring, which hides no line."""
    if count <= on_one:
        return _ring(count, 0.5 / math.sin(math.pi / count) if count > 1 else 0, 0)
    outer = 1.0
    while sum(room := [_room(radius) for radius in np.arange(outer, -0.01, -1)]) < count:
        outer += 0.05
    # Spare seats are taken out evenly, so that no ring has a gap.
    ends = np.ceil(np.cumsum(room[::-1]) * count / sum(room) - 1e-9).astype(int)
    taken = np.diff(ends, prepend=0)[::-1].tolist()
    return np.concatenate([_ring(n, (outer - at) * (n > 1), at) for at, n in enumerate(taken)])


def _room(radius: float) -> int:
    return int(math.pi / math.asin(0.5 / radius) + 1e-6) if radius >= 0.5 else 1


def _ring(count: int, radius: float, twist: int) -> Matrix:
    angles = (np.arange(count) + 0.5 * (count % 2 == 0) + 0.3 * twist) * 2 * math.pi / max(count, 1)
    return np.column_stack([radius * np.sin(angles), -radius * np.cos(angles)]).round(6)


def rows(count: int, step: tuple[float, float], aspect: float) -> Matrix:
    """Seats in level rows that fill a rounded box, `aspect` times as wide as it is high."""
    lines = max(round(math.sqrt(count * step[0] / (step[1] * aspect * 0.86))), 1)
    heights = np.arange(lines) - (lines - 1) / 2
    widths = np.sqrt(1 - np.abs(heights / (lines / 2 + 0.15)) ** 2.5)
    lengths = np.diff(np.round(np.cumsum(widths) * count / widths.sum()), prepend=0).astype(int)
    across = np.concatenate([np.arange(length) - (length - 1) / 2 for length in lengths])
    return np.column_stack([across * step[0], np.repeat(heights, lengths) * step[1]])


def close_up(points: Matrix, widths: Matrix) -> Matrix:
    """Points in rows, moved sideways so that each has room in proportion to its width."""
    points = points.copy()
    middle = points[points[:, 1] == points[np.abs(points[:, 1]).argmin(), 1], 0]
    widths = widths / widths.mean() * np.ptp(middle) / max(len(middle) - 1, 1)
    for height in np.unique(points[:, 1]):
        row = np.flatnonzero(points[:, 1] == height)
        row = row[np.argsort(points[row, 0])]
        ends = np.cumsum(widths[row])
        points[row, 0] = ends - widths[row] / 2 - ends[-1] / 2
    return points


def seat(seats: Matrix, surplus: Matrix, pull: Matrix | float = 0) -> Matrix:
    """A seat for each row of `surplus`, near those for which it has an affinity.

    `pull` draws each towards whatever else it likes. The rows should come in a fair order.
    """
    points = seats[np.lexsort(seats.T[::-1])]
    # Without some wish to stay, those who dislike each other would swap sides for ever.
    stay = np.sqrt(np.square(surplus).sum(axis=1).mean()) + 1e-6
    for _ in range(12):
        wishes = np.round(surplus @ points + pull + stay * points, 4)
        points = seats[_match(wishes, seats)]
    return points


def _match(wishes: Matrix, seats: Matrix) -> NDArray[np.intp]:
    """Halves both sets again and again, so that left stays left and up stays up."""
    chosen = np.zeros(len(seats), np.intp)
    places, wanted = seats.T.tolist(), wishes.T.tolist()
    halves = [(list(range(len(seats))), list(range(len(seats))))]
    while halves:
        who, where = halves.pop()
        if len(who) == 1:
            chosen[who[0]] = where[0]
            continue
        across, down = ([axis[at] for at in where] for axis in places)
        axis, half = int(max(down) - min(down) > max(across) - min(across)), len(who) // 2
        who.sort(key=wanted[axis].__getitem__)
        where.sort(key=places[axis].__getitem__)
        halves += [(who[:half], where[:half]), (who[half:], where[half:])]
    return chosen

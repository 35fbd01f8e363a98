"""Spreads clusters over a landscape frame, with those that are related near each other.

Only sums, products and roots are used, which every machine rounds alike: places that a user has
dragged are stored as offsets from these.
"""

import math

import numpy as np

from iterqc._charts.ordering import Matrix
from iterqc._model.progress import Progress

_STEPS = 240
_WORK = 12_000
"""Pairs in all the attempts, which run side by side."""
_MOST_ATTEMPTS = 24


def pack(halves: Matrix, related: Matrix, fill: float, aspect: float, progress: Progress) -> Matrix:
    """Centres for boxes with rounded corners, of these half widths and heights.

    They cover `fill` of the frame, or less if they cannot be fitted that tightly.
    """
    count, mass = len(halves), halves.prod(axis=1)
    if count == 1:
        return np.zeros((1, 2))
    attempts = min(max(_WORK // count**2, 1), _MOST_ATTEMPTS)
    area = mass.sum() / fill
    height = max(math.sqrt(area / aspect), halves[:, 1].max())
    frame = np.tile([max(area / height, halves[:, 0].max()), height], (attempts, 1, 1))
    centres = (np.random.default_rng(0).random((attempts, count, 2)) - 0.5) * frame
    totals = related.sum(axis=1)
    springs = related / (np.sqrt(totals[:, None] * totals) + 1e-9)
    gives = mass / (mass[:, None] + mass)
    # Swollen until they jostle, they leave even gaps once they have their own size again.
    swollen = max(math.sqrt(0.98 / fill), 1)
    for step in range(_STEPS):
        progress.tick()
        done = step / _STEPS
        size = swollen * min(0.25 + 1.5 * done, 1)
        if 0.3 < done < 0.75 and step % 12 == 0:
            for each in centres:
                _swap(each, springs, mass)
        gaps = centres[:, :, None] - centres[:, None]
        drawn = (gaps * springs[..., None]).sum(axis=2) * 0.25 * max(0.93 - done, 0)
        centres += _push(gaps, halves * size, gives)[0] - drawn
        limit = np.maximum(frame - halves * min(size, 1), 0)
        centres = centres.clip(-limit, limit)
    for _ in range(3 * _STEPS):
        progress.tick()
        push, closest = _push(centres[:, :, None] - centres[:, None], halves * 1.02, gives)
        if not (crowded := closest < 0.98).any():
            break
        frame[crowded] *= 1.002
        limit = np.maximum(frame - halves, 0)
        centres[crowded] = (centres + push).clip(-limit, limit)[crowded]
    lengths = np.sqrt(np.square(centres[:, :, None] - centres[:, None]).sum(axis=3))
    reach = (np.abs(centres) + halves).max(axis=1)
    span = np.maximum(reach[:, 0], reach[:, 1] * aspect)
    length = (lengths * springs).sum(axis=(1, 2)) / (springs.sum() + 1e-9)
    best: Matrix = centres[(length + span).argmin()]
    return best


def _swap(centres: Matrix, springs: Matrix, mass: Matrix) -> None:
    """Boxes of like size change places where that slackens the springs. No push would do that."""
    squares = np.square(centres[:, None] - centres).sum(axis=2)
    pull = (springs[..., None] * centres).sum(axis=1)
    # Each box's strain if it were at each place, but for a constant.
    strain = springs.sum(axis=1)[:, None] * np.square(centres).sum(axis=1)
    strain -= 2 * (pull[:, None] * centres).sum(axis=2)
    change = strain - strain.diagonal()[:, None]
    change = change + change.T + 2 * springs * squares
    change[np.maximum(mass[:, None] / mass, mass / mass[:, None]) > 1.8] = 0
    while change.min() < -1e-6:
        pair = list(divmod(int(change.argmin()), len(centres)))
        centres[pair] = centres[pair[::-1]]
        stale = springs[pair].max(axis=0) > 0.1
        stale[pair] = True
        change[stale] = change[:, stale] = 0


def _push(gaps: Matrix, halves: Matrix, gives: Matrix) -> tuple[Matrix, Matrix]:
    """How each must move to overlap less; and by attempt the closest pair, where 1 is touching."""
    shares = np.square(gaps / (halves[:, None] + halves))
    apart = np.sqrt(np.sqrt(np.square(shares).sum(axis=3)))
    apart += 2 * np.eye(len(halves)) + 1e-6
    force = 0.7 * gives * np.maximum(1 - apart, 0) / apart
    return (gaps * force[..., None]).sum(axis=2), apart.min(axis=(1, 2))

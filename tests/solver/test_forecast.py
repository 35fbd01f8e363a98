"""The share done and the time left, on iterations whose work is made up."""

from dataclasses import replace

import numpy as np
import pytest

from iterqc._model.ledger import SEARCHED, STRETCH, TURN, WAITING, Ledger
from iterqc._model.trace import SearchState
from iterqc._replay.sentences import under_way
from iterqc._solver.forecast import Forecast

# The last of ten roots has half of the work.
WORK = np.array([1] * 9 + [9]) * 10**8


def ledger(work, still_open=0):
    """The first roots have done this work."""
    turns = np.zeros(len(work), TURN)
    turns["root"], turns["work"] = np.arange(len(work)), work
    turns["opened"][len(work) - still_open :] = 1
    fates = np.where(np.arange(10) < len(work), SEARCHED, WAITING).astype(np.uint8)
    return Ledger(
        np.arange(10, dtype=np.int32),
        fates=fates,
        screening=np.zeros(10, np.uint32),
        stretches=np.zeros(1, STRETCH),
        turns=turns,
    )


def after(seconds, now, before):
    forecast = Forecast(100, before)
    forecast.learn(now, 100 + seconds)
    forecast.advance(100 + seconds)
    return forecast


def test_the_share_is_of_the_work_and_not_of_the_roots():
    forecast = after(18, ledger(2 * WORK[:9]), ledger(WORK))
    assert forecast.done == pytest.approx(0.5, abs=0.01)
    assert 6 < forecast.seconds_left[0] < 18 < forecast.seconds_left[1] < 36


@pytest.mark.parametrize(
    ("now", "before"),
    [
        (WORK[:1], ledger(WORK)),
        (WORK[:9], None),
        (WORK[:9], ledger(WORK[:5])),
        (100 * WORK[:9], ledger(WORK)),
    ],
)
def test_no_time_is_given_too_early_or_without_a_pattern(now, before):
    forecast = after(5, ledger(now), before)
    assert forecast.seconds_left is None
    assert 0 < forecast.done < 1


def test_an_open_root_that_keeps_to_the_pattern_has_a_time():
    forecast = after(24, ledger(2 * WORK - ([0] * 9 + [3 * 10**8]), still_open=1), ledger(WORK))
    assert 0 <= forecast.seconds_left[0] < forecast.seconds_left[1]


def test_a_root_that_outlasts_its_estimate_never_reads_as_done():
    forecast = after(30, ledger(WORK * ([1] * 9 + [3]), still_open=1), ledger(WORK))
    shares = [forecast.done]
    for seconds in (135, 200, 10**4):
        forecast.advance(seconds)
        shares.append(forecast.done)
        assert forecast.seconds_left is None, "nothing tells how far that root will grow"
    assert shares == sorted(shares)
    assert shares[-1] < 0.95


@pytest.mark.parametrize(
    ("left", "words"),
    [(None, "done, branches"), ((0.4, 2.2), "up to 3 s"), ((70, 400), "1–7 min")],
)
def test_the_range_is_rounded_outwards(left, words):
    state = SearchState(
        seconds=1, lower=1, upper=9, k=2, threshold=5, branches=7, done=0.99, trace=None
    )
    assert words in under_way(replace(state, seconds_left=left))

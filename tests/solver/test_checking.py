"""The checking build cuts off no planted group. checking/trials.c says what each trial does."""

import json
import shutil
import sys

import pytest

from iterqc._model.trace import RULES
from support.checking import SOLVER, Change, CheckingBuild, run_trial, unsound_changes

# What each trial must reach, or it would pass by doing too little.
LEAST = {
    "small-groups": {"arrivals": 10_000, "branches": 30_000},
    "cliques": {"arrivals": 1500, "branches": 5000},
    "networks": {"arrivals": 2000, "branches": 5000},
    "caps": {"arrivals": 2000},
    "hubs": {"arrivals": 1000},
    "semidefinite": {"arrivals": 300},
    "whole-searches": {"arrivals": 1000},
    "listings": {"listed": 10_000},
    "plexes": {"arrivals": 3000, "branches": 10_000},
    "stops": {"stops": 15_000},
    "stopped-walks": {"stops": 300, "block": 129},
    "hundreds": {"arrivals": 70, "branches": 2000, "size": 250, "k": 100},
    "wide-blocks": {"arrivals": 2, "block": 4097},
    "thousands": {"arrivals": 4, "size": 4097, "k": 500},
}


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    if sys.platform == "win32" or not shutil.which("cc"):
        pytest.skip("needs cc")
    return CheckingBuild(tmp_path_factory.mktemp("checking"))


@pytest.mark.parametrize("trial", LEAST)
def test_no_group_is_cut_off(build, trial):
    assert build.trials == list(LEAST)
    report, fault = run_trial(build.program, trial)
    assert not fault
    reached = json.loads(report)
    assert all(reached[what] >= least for what, least in LEAST[trial].items()), reached
    if trial == "small-groups":
        narrowed = dict(zip(RULES, reached["narrowed"], strict=True))
        assert all(narrowed[r] for r in ("forced", "pair", "partition", "budget", "relaxation"))


def test_a_rule_that_loses_the_group_is_named(build):
    program = build.changed(Change("rule_degree.c", "b->k + 1, tight", "b->k + 2, tight"))
    assert "rule “forced” cut off a group" in run_trial(program, "small-groups")[1]


@pytest.mark.parametrize("file", sorted({change.file for change in unsound_changes()}))
def test_each_unsound_change_still_applies(file):
    text = (SOLVER / file).read_text("utf-8")
    for change in unsound_changes():
        if change.file == file:
            assert change.applied_to(text) != text
            assert change.trial in ("", *LEAST)


def test_each_rule_has_an_unsound_change():
    rules = {path.name for path in SOLVER.glob("*.c") if path.name.startswith(("rule_", "root_"))}
    assert rules and rules <= {change.file for change in unsound_changes()}

"""Doing without a rule, from a script and from the command line."""

import json

import numpy as np
import pytest

import iterqc
from iterqc._analysis.find import OPTIONAL_RULES
from iterqc._cli.main import main
from iterqc._model.wording import percent
from iterqc._replay.saved_run import read_run
from support.graphs import random_graph


@pytest.fixture
def path(tmp_path):
    np.savetxt(tmp_path / "network.txt", random_graph(50, 0.4, 1), "%d")
    return tmp_path / "network.txt"


def test_the_flag_changes_the_branches_and_not_the_size(path, tmp_path, capsys):
    def solve(*flags):
        assert main(["solve", str(path), "--gamma", "0.6", "--json", *flags]) == 0
        return json.loads(capsys.readouterr().out)

    off = ["--without", "relaxation", "--without", "partition"]
    full, bare = solve(), solve(*off)
    assert (bare["size"], bare["proven"]) == (full["size"], True)
    assert bare["branches"] > full["branches"] > 0
    assert solve(*off, "--trace", str(tmp_path / "run.json"))["branches"] == bare["branches"]
    steps = read_run(tmp_path / "run.json").trace.steps
    assert sum(step.branches for step in steps) == bare["branches"]
    assert not {"relaxation", "partition"} & {rule for step in steps for rule in step.prunes}


def test_the_library_takes_one_name_or_several(path):
    full = iterqc.solve(path, 0.6)
    for without in ("partition", OPTIONAL_RULES):
        found = iterqc.solve(path, 0.6, without=without)
        assert found.size == full.size and found.branches != full.branches
    study = iterqc.Study(iterqc.read(path))
    first, again = (
        study.ask("solve", without=rules).question
        for rules in (["budget", "pair"], ["pair", "budget", "pair"])
    )
    assert first == again and "without pair or budget" in str(first)


@pytest.mark.parametrize(
    ("rule", "words"), [("relax", "no rule “relax”"), ("degree", "cannot do without")]
)
def test_a_wrong_rule_is_refused_before_the_file_is_read(rule, words, path, capsys):
    assert main(["solve", "missing.txt", "--without", rule]) == 1
    said = capsys.readouterr().err
    assert words in said and "relaxation" in said
    with pytest.raises(iterqc.InputError, match=words):
        iterqc.solve(path, without=[rule])


def test_only_the_whole_is_100_per_cent():
    assert [percent(share) for share in (0, 0.5, 0.9999, 1)] == ["0%", "50%", "99%", "100%"]
    assert [percent(share, fine=True) for share in (1e-7, 0.012)] == ["< 0.1%", "1.2%"]

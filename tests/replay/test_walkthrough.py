import re

import iterqc
from iterqc._replay.inside.tree_layout import TreeLayout
from iterqc._replay.sentences import bounds
from iterqc._solver.inside import search_tree
from support.data import ROOT
from support.runs import run


def test_the_walkthrough_tells_the_run_that_a_reader_will_get():
    page = (ROOT / "docs" / "walkthrough.md").read_text(encoding="utf-8")
    network = iterqc.read(ROOT / "resources" / "examples" / "small.tsv")
    trace = run(network, "0.6", "paper").trace
    steps = trace.steps
    assert re.findall(r"^\| \d \| (\S+) \|", page, re.MULTILINE) == list(map(bounds, steps))
    told = re.findall(r"largest (\d+)-plex has (\d+) members", page)
    assert told == [(str(step.k), str(len(step.plex))) for step in steps if step.outcome]
    layout = TreeLayout(search_tree(network, trace, 4, network.labels.index("B2")))
    places = {"": 0, "↓ ↓ ": layout.step(layout.step(0, "down"), "down")}
    for keys, place in (places | {"Home → ": layout.step(0, "right")}).items():
        assert f"| {keys}| {layout.tree.branch(layout.branches[place]).sentence} |" in page

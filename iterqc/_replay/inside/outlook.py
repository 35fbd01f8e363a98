"""In words: how far the step under way has come, where the work of one went, and one branch."""

from collections.abc import Sequence

import numpy as np

from iterqc._model.account import counted
from iterqc._model.subproblems import Branch, Ending, RootState, SearchTree, SubproblemMap
from iterqc._model.trace import SearchState, Trace
from iterqc._model.wording import percent, some_of
from iterqc._replay.inside.tree_layout import TreeLayout
from iterqc._replay.sentences import NO_ESTIMATE, sentence, time_left, under_way


def how_far(state: SearchState) -> str:
    """Such as "this step: 37%, 5–20 s left"."""
    left = time_left(state).removesuffix(" in this step, ")
    share = percent(state.done) if state.done else NO_ESTIMATE
    return f"this step: {share}" + f", {left}" * bool(left)


def where_it_went(found: SubproblemMap) -> str:
    sums = np.cumsum(np.sort(found.work)[::-1])
    if len(sums) < 2 or not sums[-1]:
        return ""
    count = int(np.searchsorted(sums, sums[-1] / 2)) + 1
    whole = counted(len(sums), "subproblems")
    return f"{count:,} of its {whole} took {percent(sums[count - 1] / sums[-1])} of their work."


def live_words(state: SearchState, names: Sequence[str]) -> list[str]:
    """Like the two below, it gives paragraphs, of which the first matters most."""
    roots = some_of([names[root] for root in state.searching.tolist()], 4)
    return [under_way(state), f"Being searched: {roots}." * bool(roots)]


def step_words(trace: Trace, index: int) -> list[str]:
    step = trace.steps[index]
    spent = where_it_went(step.subproblems) if step.subproblems else ""
    found = step.subproblems
    if len(step.plex) and found and len(found.roots) and RootState.FOUND not in found.states:
        spent = (
            f"That k-plex came from a heuristic, so the subproblems sought a larger one. {spent}"
        )
    return [sentence(trace, index), f"{spent} Branches: {step.branches:,}."]


def branch_words(branch: Branch, layout: TreeLayout, place: int) -> list[str]:
    sought = f"Sought: a {layout.tree.k:,}-plex of {branch.target:,}."
    if not layout.splits(place):
        return [branch.sentence, sought]
    below, beside = layout.splits(place) - 1, layout.splits_right_of(place)
    which = "Further branches" if layout.tree.whole else "Further branches that were recorded"
    ways = f"{which}: {below:,} with it (↓), and {beside:,} without (→)."
    return [branch.sentence, f"{sought} {ways}"]


def tree_note(tree: SearchTree) -> str:
    if tree.whole:
        return ""
    splits = np.count_nonzero(tree.endings == Ending.SPLIT)
    return f"The recording ends after the first {splits:,} branches; the search went on."

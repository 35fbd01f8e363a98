"""Each step as a sentence. Every number in it is the trace's own."""

import math

import numpy as np

from iterqc._model.account import counted
from iterqc._model.gamma import format_gamma, get_k, partners_needed
from iterqc._model.several import in_how_many
from iterqc._model.table import Table
from iterqc._model.trace import Finder, Kind, Outcome, SearchState, Step, Trace
from iterqc._model.wording import percent
from iterqc._replay.series import series

NO_ESTIMATE = "no estimate yet"
"""Until a subproblem has been searched. The semidefinite bound can take a whole step before one."""
_FINDERS = {
    Finder.PEEL: "Peeling finds",
    Finder.LOCAL_SEARCH: "Local search finds",
    Finder.K_PLEX: "The k-plex search comes across",
    Finder.GIVEN: "The run is handed",
}


def sentence(trace: Trace, index: int) -> str:
    """What `trace.steps[index]` found, and what follows from it."""
    step = trace.steps[index]
    before = trace.steps[max(index - 1, 0)]
    match step.kind:
        case Kind.START:
            text = _start(step)
        case Kind.PEEL:
            text = _peel(step, before)
        case Kind.GROUP:
            text = (
                f"{_FINDERS[step.source or Finder.LOCAL_SEARCH]} a group of {step.lower:,}, "
                f"so the answer is at least {step.lower:,}."
            )
        case Kind.REDUCE:
            text = _reduce(step, before)
        case Kind.ITERATION:
            text = _iteration(trace, index)
    if index < len(trace.steps) - 1 or step.lower < step.upper:
        return text
    if step.lower == 0:
        return f"{text} No group qualifies."
    return f"{text} The bounds meet: {step.lower:,} is proven."


def plainly(trace: Trace, index: int, node_word: str) -> str:
    """The same for those who have not read the paper: what has moved, and not how."""
    step, before = trace.steps[index], trace.steps[max(index - 1, 0)]
    if step.lower == step.upper:
        return f"Found {step.lower:,}, and ruled out every larger size."
    if trace.finished and index == len(trace.steps) - 1:
        return f"Found {step.lower:,}, and ruled out sizes above {step.upper:,}."
    if step.kind is Kind.START:
        return f"Any of the {counted(step.upper, node_word)} could be in it."
    moves = [f"found a group of {step.lower:,}"] * (step.lower > before.lower)
    moves += [f"ruled out sizes above {step.upper:,}"] * (step.upper < before.upper)
    if not moves and (gone := before.nodes_left - step.nodes_left) > 0:
        moves = [f"set aside {counted(gone, node_word)} with too few partners"]
    text = ", and ".join(moves) or f"looked for more than {step.lower:,}"
    return f"{text[0].upper()}{text[1:]}."


def under_way(progress: SearchState) -> str:
    """The step that has begun and is not in the trace yet."""
    if not progress.k:
        return f"Looking for a group larger than {progress.lower:,}…"
    found = progress.subproblems
    share = f"about {percent(progress.done)} done" if progress.done else NO_ESTIMATE
    return (
        f"Looking for a {progress.k:,}-plex of {progress.threshold:,} or more: "
        f"{share}, {time_left(progress)}"
        f"branches so far: {0 if found is None else int(found.branches.sum()):,}"
    )


def time_left(progress: SearchState) -> str:
    """Such as “2–9 s left in this step, ”; empty until there is an estimate."""
    if progress.seconds_left is None:
        return ""
    least, most = progress.seconds_left
    unit, seconds = ("h", 3600) if most > 7200 else ("min", 60) if most > 120 else ("s", 1)
    low, high = math.floor(least / seconds), math.ceil(most / seconds)
    return f"{f'{low:,}–' if low else 'up to '}{high:,} {unit} left in this step, "


def in_quorum(trace: Trace) -> str:
    """Such as “ in both networks”; empty for a single one."""
    return f" in {in_how_many(*trace.quorum)}" if trace.quorum else ""


def bounds(step: Step) -> str:
    return f"{step.lower:,}" + (f"–{step.upper:,}" if step.upper > step.lower else "")


def took(trace: Trace, index: int) -> str:
    """An iteration's time includes that of the groups which were found while it ran."""
    steps, start = trace.steps, index - 1
    while start > 0 and steps[index].kind is Kind.ITERATION and steps[start].kind is Kind.GROUP:
        start -= 1
    return duration(steps[index].seconds - (steps[start].seconds if start >= 0 else 0))


def duration(seconds: float) -> str:
    if seconds < 1e-3:
        return f"{seconds * 1e6:.0f} µs"
    if seconds < 1:
        return f"{seconds * 1e3:.{1 if seconds < 0.1 else 0}f} ms"
    return f"{seconds:,.{2 if seconds < 10 else 1}f} s"


def _start(step: Step) -> str:
    known = {0: "No group is known yet", 1: "One node alone is a group"}.get(
        step.lower, f"A group of {step.lower:,} is known"
    )
    return f"{known}, and none can have more than {counted(step.upper, 'members')}."


def _peel(step: Step, before: Step) -> str:
    found = f"a group of {step.lower:,}" if step.lower > before.lower else "no larger group"
    return (
        f"Peeling off the least connected nodes leaves {found}, "
        f"and shows that the answer is at most {step.upper:,}."
    )


def _reduce(step: Step, before: Step) -> str:
    gone = sum(len(removal.nodes) for removal in step.removals)
    if gone:
        size = max(removal.size for removal in step.removals)
        text = f"{counted(gone, 'nodes')} cannot be in a group of {size:,} or more, which leaves"
    else:
        text = "No node can be ruled out yet, which leaves"
    text += f" {counted(step.nodes_left, 'nodes')} and {counted(step.edges_left, 'edges')}"
    if step.nodes_left <= step.lower == step.upper > 0:
        return f"{text}: too few for a group larger than the one already found."
    return text + (
        f", so the answer is at most {step.upper:,}." if step.upper < before.upper else "."
    )


def _iteration(trace: Trace, index: int) -> str:
    step = trace.steps[index]
    plex = f"{step.k:,}-plex"
    # The claim is about what the core searched, which may be less than the network.
    scope = in_quorum(trace) + " with the chosen nodes" * bool(trace.include)
    if series(trace)["reduce"][:index].any():
        scope += ", in what is left," if trace.quorum else " in what is left"
    at_most = f"so the answer is at most {step.upper:,}."
    if step.outcome is Outcome.REFUTED:
        text = f"No {plex}{scope} has {step.threshold:,} or more members, {at_most}"
        if step.size == step.threshold:
            text += " (The paper goes on from the refuted size itself.)"
        if step.fired.get("semidefinite"):
            text += " The semidefinite bound ruled out the hardest part, without branching."
        return text
    if step.outcome is Outcome.STOPPED:
        return (
            f"Stopped while looking for a {plex} of {step.threshold:,} or more; "
            f"the answer is from {step.lower:,} to {step.upper:,}."
        )
    size = len(step.plex)
    if step.outcome is Outcome.HEURISTIC:
        text = f"The heuristic finds a {plex} of {size:,}, which meets the upper bound"
    else:
        text = f"The largest {plex}{scope} has {counted(size, 'members')}"
    if get_k(trace.gamma, size) >= step.k or np.array_equal(np.sort(step.plex), np.sort(step.best)):
        return f"{text}, and it is a {format_gamma(trace.gamma)}-quasi-clique{in_quorum(trace)}."
    if size <= step.lower:
        return f"{text}; the best group is as large already."
    needed = counted(partners_needed(trace.gamma, size), "partners")
    return f"{text}, {at_most} Not all of them have the {needed} they need{in_quorum(trace)}."


def steps_table(trace: Trace) -> Table:
    rows = [
        (index, step.k or None, step.lower, step.upper, step.seconds, sentence(trace, index))
        for index, step in enumerate(trace.steps)
    ]
    return Table("Steps", ["Step", "k", "Found", "At most", "Seconds", "What happened"], rows)

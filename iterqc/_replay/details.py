"""One step's figures, each with a name."""

from typing import NamedTuple

from iterqc._model.account import counted
from iterqc._model.trace import BOUNDS, Kind, Outcome, Trace
from iterqc._replay.sentences import duration, took
from iterqc._replay.why_not import RULE_NAMES


class Fact(NamedTuple):
    name: str
    value: str
    note: str = ""


def details(trace: Trace, index: int) -> list[Fact]:
    step = trace.steps[index]
    facts = [
        Fact("Time", f"{took(trace, index)}, {duration(step.seconds)} in all"),
        Fact("Left", _graph(step.nodes_left, step.edges_left)),
    ]
    if trace.rules_off:
        facts.append(Fact("Without", ", ".join(sorted(trace.rules_off))))
    if step.kind is Kind.PEEL and len(trace.core_numbers):
        note = "The most partners that every node of some subgraph has within it."
        facts.append(Fact("Top core", f"{trace.core_numbers.max():,}", note))
    if step.removals:
        facts.append(Fact("Set aside" if step.outcome else "Removed", ""))
    facts += [
        Fact(
            f"  {RULE_NAMES[removal.rule]}",
            _graph(len(removal.nodes), removal.edges),
            f"Looking for {removal.size:,} members with at least {removal.needed:,} partners each.",
        )
        for removal in step.removals
    ]
    if step.outcome is None:
        return facts
    sizes = [
        Fact("Heuristic", f"{step.heuristic:,}" if step.heuristic else ""),
        Fact("Pseudo lb", f"{step.pseudo_lb:,}" if step.pseudo_lb else ""),
    ]
    facts += [fact for fact in sizes if fact.value]
    if step.outcome is not Outcome.HEURISTIC:
        facts.append(Fact("Sought", f"{step.threshold:,} or more"))
        if step.subproblems is not None:
            facts.append(Fact("Subproblems", f"{len(step.subproblems.roots):,}"))
            facts.append(Fact("Work", f"{step.work:,}", "Counted, in units of about a nanosecond."))
        facts.append(Fact("Branches", f"{step.branches:,}"))
    facts += [
        Fact(f"  {name}", f"{count:,} pruned", BOUNDS.get(name, ""))
        for name, count in sorted(step.prunes.items(), key=lambda item: -item[1])
    ]
    return facts


def _graph(nodes: int, edges: int) -> str:
    return f"{counted(nodes, 'nodes')}, {counted(edges, 'edges')}"

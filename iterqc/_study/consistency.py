"""Refuses stored answers that cannot all be true. The proofs themselves are not run again."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from iterqc._analysis.question import Question, Scope
from iterqc._model.account import counted
from iterqc._model.errors import InputError
from iterqc._model.result import Result, meets
from iterqc._study.study import Answer


def check_together(answers: Iterable[Answer[Any]]) -> None:
    """Those that differ in nothing but a single network's cut-off are held against each other."""
    by_graph: defaultdict[Scope, list[Answer[Any]]] = defaultdict(list)
    for answer in answers:
        by_graph[replace(answer.question.scope, min_score=None)].append(answer)
    for comparable in by_graph.values():
        _check_cutoffs(comparable)


def _check_cutoffs(answers: Iterable[Answer[Any]]) -> None:
    by_scope: defaultdict[Scope, list[Answer[Any]]] = defaultdict(list)
    for answer in answers:
        by_scope[answer.question.scope].append(answer)
    # A group at one cut-off is a group at every lower one, so the highest come first.
    found: dict[tuple[Any, ...], tuple[Result, Question[Any]]] = {}
    for scope in sorted(by_scope, key=lambda s: math.inf if s.min_score is None else -s.min_score):
        here = [(group, a.question) for a in by_scope[scope] for group in _groups(a)]
        found |= {pair[0].members: pair for pair in here}
        largest_first = sorted(found.values(), key=lambda pair: -pair[0].size)
        for bounded, question in here:
            if not bounded.among_rest and (other := _beyond(bounded, largest_first)):
                raise InputError(
                    f"Its answers contradict each other: “{question}” says that no group has more "
                    f"than {counted(bounded.upper_bound, 'members')}, but “{other[1]}” has "
                    f"one of {other[0].size:,}."
                )
        known = list({group.indices: group for group, _ in here}.values())
        for answer in by_scope[scope]:
            if not answer.question.fits(answer.value, known):
                raise InputError(
                    f"Its answer to “{answer.question}” contradicts itself or another answer."
                )


def _groups(answer: Answer[Any]) -> list[Result]:
    """Those that it lists, and the one that it is about. Without their runs, which are large."""
    listed = answer.question.groups(answer.value)
    about = getattr(answer.question.regarding, "group", None)
    return [replace(g, trace=None) if g.trace else g for g in (*listed, *filter(None, [about]))]


def _beyond(
    bounded: Result, largest_first: list[tuple[Result, Question[Any]]]
) -> tuple[Result, Question[Any]] | None:
    for group, question in largest_first:
        if group.size <= bounded.upper_bound:
            break
        if meets(group, bounded.gamma) and set(bounded.include) <= set(group.members):
            return group, question
    return None

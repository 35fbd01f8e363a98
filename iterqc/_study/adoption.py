"""Finds the question of a value that came without one: from a script, or from an older file."""

from collections.abc import Sequence
from typing import Any

from iterqc._analysis.chance import Chance, ChanceQuestion, GroupSize
from iterqc._analysis.changes import Changes, ChangesQuestion
from iterqc._analysis.find import FindQuestion
from iterqc._analysis.maximal import MaximalQuestion
from iterqc._analysis.maximal_groups import MOST_GROUPS, MaximalGroups
from iterqc._analysis.modules import Modules, ModulesQuestion
from iterqc._analysis.question import Question, Scope
from iterqc._analysis.subject import Subject
from iterqc._analysis.sweep import Sweep, SweepQuestion
from iterqc._analysis.ties import Ties, TiesQuestion
from iterqc._model.adjacency import fingerprint
from iterqc._model.errors import InputError
from iterqc._model.graph import Graph
from iterqc._model.network import Network
from iterqc._model.result import Result
from iterqc._study.consistency import check_together
from iterqc._study.focus import Focus, Settings
from iterqc._study.study import Study

Value = Result | Modules | MaximalGroups | Sweep | Ties | Chance | Changes


def question_of(value: Value, network: Network, about: Subject | None = None) -> Question[Any]:
    """`about` is the group of ties, if that is not the largest of the whole network."""
    match value:
        case Result():
            algorithm = value.trace.algorithm if value.trace else "fast"
            without = value.trace.rules_off if value.trace else ()
            return FindQuestion.pose(
                network,
                gamma=value.gamma,
                include=value.include,
                algorithm=algorithm,
                without=without,
            )
        case Modules():
            return ModulesQuestion.pose(
                network, gamma=value.gamma, min_size=value.min_size, preset=value.preset
            )
        case MaximalGroups():
            counted = value.reach.ended_by == "count" or len(value) > MOST_GROUPS
            return MaximalQuestion.pose(
                network,
                gamma=value.gamma,
                include=value.reach.include.members,
                min_size=value.min_size,
                count=len(value) if counted else None,
            )
        case Changes():
            of, asked = network.parts[value.of].number + 1, ("gamma", "min_size", "preset")
            return ChangesQuestion.pose(network, of=of, **{k: getattr(value, k) for k in asked})
        case Sweep():
            gammas = [point.gamma for point in value]
            return SweepQuestion.pose(network, gammas=gammas, include=value.include)
        case Ties():
            return TiesQuestion.pose(network, about or Subject(value.group))
        case Chance():
            return ChanceQuestion(
                scope=Scope.of(network),
                about=GroupSize(value.size, value.gamma, value.include),
                shuffles=max(value.shuffles + (not value.finished), 1),
                seed=value.seed,
            )


def adopt(study: Study, values: Sequence[Value]) -> Focus:
    """Add what the library's functions returned for the study's own network, and view it."""
    network, settings = study.network(study.scope), Settings.at_first(study.scope)
    answers, shown = [], None
    for value in values:
        if not isinstance(value, Value):
            raise TypeError(
                f"export takes what solve, modules, sweep and their like return: {type(value)}"
            )
        if sum(type(other) is type(value) for other in values) > 1:
            raise InputError(f"Only one {type(value).__name__} can be exported at a time.")
        _check_network(value, network)
        if isinstance(value, Result) and value.among_rest:
            shown = Subject(value, "One of the modules", largest=False)
        else:
            answers.append(study.wrap(question_of(value, network), value))
            study.add(answers[-1])
    check_together(answers)
    # Find's settings come last, so that its γ is the one in view.
    for answer in sorted(answers, key=lambda answer: isinstance(answer.question, FindQuestion)):
        settings = settings.asking(answer.question)
    focus = Focus(study, settings, shown)
    return focus.pinning(*answers)


def _check_network(value: Value, network: Network) -> None:
    group = value.group if isinstance(value, Ties) else value
    groups = [group] if isinstance(group, Result) else getattr(group, "groups", ())
    whole = fingerprint(group.network) if isinstance(group, MaximalGroups) else group.searched
    marks = {whole, *(each.searched for each in groups)} - {None}
    try:
        graph = Graph(network)
        again = [graph.result(g.indices, g.gamma, g.upper_bound, in_one=True) for g in groups]
    except (IndexError, ValueError):
        again = []
    same = [(g.members, g.partners) for g in again] == [(g.members, g.partners) for g in groups]
    if not same or marks - {fingerprint(network)}:
        raise InputError(
            "An answer is of another network, or of another cut-off. Pass the very network that "
            "was searched."
        )

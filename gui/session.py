"""The open Study, with signals. Every panel reads and changes only this."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QObject, Signal

from iterqc._analysis.find import FindQuestion
from iterqc._analysis.limits import Limits
from iterqc._analysis.maximal import MaximalQuestion
from iterqc._analysis.question import Analysis, Question, Scope
from iterqc._analysis.subject import Subject
from iterqc._charts.style import Style
from iterqc._enrich.annotations import Annotations
from iterqc._model.errors import InputError
from iterqc._model.gamma import GammaLike, parse_gamma
from iterqc._model.hits import Hits
from iterqc._model.network import Network, Nodes
from iterqc._model.result import Result
from iterqc._model.trace import NO_NODES, Trace
from iterqc._study.focus import Focus, Settings
from iterqc._study.look import Look
from iterqc._study.study import Answer, Study
from iterqc.gui.playhead import Playhead, Run
from iterqc.gui.stylist import Stylist
from iterqc.gui.tasks import Task
from iterqc.gui.undo import Moment, Timeline
from iterqc.gui.work import Work

V = TypeVar("V")
Positions = NDArray[np.float32]
Change = Callable[[Settings], Settings]

_CUT_AT_ONCE = 300_000
"""A network with more edges is cut in the background."""
_LAYOUTS_KEPT = 4


class Session(QObject):
    """Its state is `focus`, the playhead and the selection; the other attributes follow from them.

    All nodes are positions in `network`. Read the attributes, and change them by method.
    """

    source_changed = Signal()
    sources_changed = Signal()
    """A study has been opened, or has gained, lost or renamed a network."""
    network_changed = Signal()
    settings_changed = Signal()
    answers_changed = Signal()
    """Anything in `focus` may have changed."""
    run_started = Signal()
    run_changed = Signal()
    result_changed = Signal()
    selection_changed = Signal()
    aliases_changed = Signal()
    style_changed = Signal()
    moves_changed = Signal()
    edited = Signal()
    """Something has changed that a project stores and a user would miss."""
    failed = Signal(str)
    cutoff_refused = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        empty = Network.from_edges([])
        self.is_open = False
        self.path: Path | None = None
        self.focus = Focus(Study(empty), Settings(Scope()))
        self.network = empty
        self.playhead = Playhead(self)
        self.subject: Subject | None = None
        """The finished group in view."""
        self.selection: Nodes = NO_NODES
        self.passing: list[Answer[Any]] | None = None
        """During a drag, the answers found on the way; else None."""
        self.stylist = Stylist(self, self.focus)
        self.timeline = Timeline(self.settings)
        self.work, self.cutting = Work(self), Task(self)
        self._announced, self._wanted = self.focus, Scope()
        self._layouts: dict[Scope, Positions] = {}
        self._unkept: dict[str, Answer[Any]] = {}
        self.cutting.failed.connect(self._refuse)
        self.stylist.changed.connect(self.style_changed)
        self.work.landed.connect(self._land)
        self.work.changed.connect(self._refresh)
        self.work.progressed.connect(self._follow_run)
        self.work.failed.connect(self._fail)

    @property
    def study(self) -> Study:
        return self.focus.study

    @property
    def source(self) -> Network:
        return self.study.source

    @property
    def roster(self) -> Network:
        """For matching names."""
        return self.study.sources.roster

    @property
    def settings(self) -> Settings:
        return self.focus.settings

    # Opening

    def open(self, network: Network, path: Path | None = None, gamma: GammaLike = "") -> None:
        """Begin a new study, with the cut-off that made `network`, and the pages' settings kept."""
        study, gamma = Study(network), parse_gamma(gamma or self.settings.gamma)
        # Rules are switched off for one experiment, and must not slow the next network unnoticed.
        settings = self.settings.with_option(FindQuestion, "without", ())
        # A size that suits one network leaves another's list empty, or endless.
        kept = settings.with_option(MaximalQuestion, "min_size", None).options
        self.load(Focus(study, Settings(study.scope, gamma, options=kept)), path)

    def load(self, focus: Focus, path: Path | None, positions: Positions | None = None) -> None:
        self.work.abandon()
        self.cutting.cancel()
        self.is_open, self.path, self.focus = True, path, focus
        self.timeline, self._unkept, self.passing = Timeline(focus.settings), {}, None
        self._layouts = {} if positions is None else {focus.settings.scope: positions}
        self._refresh()

    # The settings

    def set_gamma(self, value: GammaLike, gesture: Hashable = None) -> None:
        self._change(replace(self.settings, gamma=parse_gamma(value)), gesture)

    def set_include(self, ids: Iterable[Hashable], gesture: Hashable = None) -> None:
        self._change(replace(self.settings, include=tuple(dict.fromkeys(ids))), gesture)

    def set_option(self, analysis: Analysis, name: str, value: Any) -> None:
        gesture = (analysis.name, name) if analysis.settings()[name].span else None
        self._change(self.settings.with_option(analysis, name, value), gesture)

    def set_look(self, look: Look, gesture: Hashable = None) -> None:
        self._change(replace(self.settings, look=look), gesture)

    def set_hits(self, hits: Hits | None, *, among: bool) -> None:
        self.apply(lambda settings: settings.with_hits(hits, among=among))

    def set_cutoff(
        self,
        cutoff: float | None,
        then: Callable[[], object] | None = None,
        number: int | None = None,
    ) -> None:
        self.apply(lambda settings: settings.with_cutoff(cutoff, number), then)

    def set_networks(self, numbers: Iterable[int], at_least: int | None = None) -> None:
        self.apply(partial(Settings.with_networks, numbers=tuple(numbers), at_least=at_least))

    def take_sources(self, prepared: Study, settings: Settings) -> None:
        """`prepared` is from `Study.with_sources`, and has cut the network of these settings."""
        gone = self.study.sources.keys() - prepared.sources.keys()
        self.work.abandon(lambda attempt: not gone.isdisjoint(attempt.question.scope.numbers))
        self.cutting.cancel()
        self.study.take_sources(prepared)
        if gone:
            self.timeline, self._layouts, self._unkept = Timeline(settings), {}, {}
        elif settings != self.settings:
            self.timeline.record(Moment(settings))
        self._edit(self.focus.with_settings(settings))
        self.sources_changed.emit()

    def apply(self, change: Change, then: Callable[[], object] | None = None) -> None:
        """Change the scope. If that leaves nothing to search, it is refused and nothing changes."""

        def arrive(scope: Scope) -> None:
            self._change(replace(change(self.settings), scope=scope))
            if then is not None:
                then()

        self._once_cut(change(self.settings).scope, arrive)

    def pass_through(self, settings: Settings, answer: Answer[Result] | None = None) -> None:
        """Settings in the middle of a drag, perhaps with their group. Their network is cut."""
        self.passing = [*(self.passing or ())]
        if answer is not None:
            self.study.add(answer)
            self.passing.append(answer)
            self.focus = replace(self.focus, shown=None)
        self._drop_passing(settings)
        if settings != self.settings:
            self.timeline.record(Moment(settings), "drag")
        self._edit(self.focus.with_settings(settings))

    def come_to_rest(self, settings: Settings, then: Callable[[], object]) -> None:
        """End a drag. Of the answers on the way, only those to these settings stay."""

        def arrive(_: Scope) -> None:
            self.pass_through(settings)
            asked = self.focus.question
            self.work.abandon(lambda a: a.automatic and a.question != asked(type(a.question)))
            self.passing = None
            self.timeline.end_gesture()
            self._refresh()
            then()

        self._once_cut(settings.scope, arrive)

    def _drop_passing(self, settings: Settings) -> None:
        focus = self.focus.with_settings(settings)
        for answer in self.passing or ():
            if answer.question != focus.question(type(answer.question)):
                self.study.delete(answer)
        self.passing = self.passing and [a for a in self.passing if a in self.study.answers]

    def undo(self) -> None:
        self._travel(-1)

    def redo(self) -> None:
        self._travel(1)

    def _change(self, settings: Settings, gesture: Hashable = None) -> None:
        if settings != self.settings:
            self.timeline.record(Moment(settings), gesture)
            self._edit(self.focus.with_settings(settings))

    def _travel(self, steps: int) -> None:
        def arrive(_: Scope) -> None:
            if (moment := self.timeline.at(steps)) and (later := self.timeline.at(max(steps, 0))):
                self.timeline.place += steps
                self.timeline.end_gesture()
                focus = self.focus.with_settings(moment.settings)
                if later.deleted and steps < 0:
                    self.study.restore(later.deleted)
                    focus = replace(focus, pinned={})
                elif later.deleted:
                    self.study.delete(later.deleted)
                self._edit(focus)

        if moment := self.timeline.at(steps):
            self._once_cut(moment.settings.scope, arrive)

    def _once_cut(self, scope: Scope, then: Callable[[Scope], object]) -> None:
        study, self._wanted = self.study, scope
        self.cutting.cancel()
        # Uniting networks sorts their edges, which takes several times as long as a cut.
        edges = sum(each.edge_count for each in study.sources.values()) * (
            1 + 4 * bool(scope.cutoffs)
        )
        if not study.sources.is_cut(scope) and edges > _CUT_AT_ONCE:
            self.cutting.start(lambda job: Scope.of(study.network(scope)), then)
            return
        try:
            scope = Scope.of(study.network(scope))
        except InputError as error:
            self.cutting.failed.emit(str(error))
        else:
            then(scope)

    def _refuse(self, message: str) -> None:
        wanted, now = self._wanted, self.settings.scope
        moved = wanted.numbers == now.numbers and wanted.picks != now.picks
        if self.passing is not None:
            self.come_to_rest(self.settings, lambda: None)
        (self.cutoff_refused if moved else self.failed).emit(message)

    # Questions and answers

    def question(self, analysis: type[Question[V]]) -> Question[V]:
        """What the settings ask. Raises InputError, with the reason, if they ask nothing."""
        if analysis.has("about") and self.running:
            raise InputError("The search has not ended yet.")
        return self.focus.pose(analysis)

    def answer(self, analysis: type[Question[V]]) -> Answer[V] | None:
        """The answer in view, which may be out of date."""
        if analysis.has("about") and self.running:
            return None
        if analysis.kept:
            return self.focus.answer(analysis)
        last = self._unkept.get(analysis.name)
        return last if last and last.question == self.focus.question(analysis) else None

    def find(self, **how: Any) -> None:
        """`how` is as for `Work.start`."""
        try:
            question = self.question(FindQuestion)
        except InputError as error:
            self.failed.emit(str(error))
            return
        self.playhead.follow()
        self.focus = replace(self.focus, shown=None)
        self.ask(question, Limits(), **how)
        self.run_started.emit()

    def ask(self, question: Question[Any], limits: Limits, **how: Any) -> None:
        """`how` is as for `Work.start`."""
        self.timeline.end_gesture()
        self.work.start(self.study, question, limits, **how)

    def recall(self, answer: Answer[Any]) -> None:
        """Bring an earlier answer back, with its settings."""

        def arrive(_: Scope) -> None:
            focus = self.focus.recalling(answer)
            changed = focus.settings != self.settings
            if changed:
                self.timeline.record(Moment(focus.settings))
            self._edit(focus, matters=changed)

        self._once_cut(answer.question.scope, arrive)

    def rename(self, answer: Answer[Any], name: str) -> None:
        answer.name = name
        self._edit(self.focus)

    def delete(self, answer: Answer[Any]) -> None:
        self.study.delete(answer)
        self.timeline.record(Moment(self.settings, answer))
        self._edit(self.focus)

    def set_annotations(self, annotations: Annotations, *, asked_for: bool = True) -> None:
        self.study.annotations = annotations
        self._edit(self.focus, matters=asked_for)

    def set_aliases(self, source: Network, *, asked_for: bool = True) -> None:
        """`source` is the roster, with more aliases."""
        self.study.rename(source)
        self._edit(replace(self.focus), matters=asked_for)
        self.aliases_changed.emit()

    def _land(self, answer: Answer[Any], automatic: bool) -> None:
        question = answer.question
        if not question.kept:
            self._unkept[question.name] = answer
            return
        self.study.add(answer)
        if automatic and self.passing is not None:
            self.passing.append(answer)
        # A second try that was cut short does not push a complete answer out of view.
        wanted = question == self.focus.question(type(question))
        focus = self.focus.pinning(self.study.answer(question) or answer) if wanted else self.focus
        self._edit(focus, matters=not automatic)

    def _fail(self, question: Question[Any], message: str) -> None:
        if isinstance(question, FindQuestion):
            self.failed.emit(message)

    # What is in view

    def show(self, subject: Subject | None) -> None:
        """Put another group in view, such as a module. None returns to that of Find."""
        self._edit(replace(self.focus, shown=subject), matters=False)

    @property
    def style(self) -> Style:
        return self.stylist.style

    @property
    def run(self) -> Run | None:
        return self.playhead.run

    @property
    def trace(self) -> Trace | None:
        return self.playhead.trace

    @property
    def running(self) -> bool:
        """Whether the group in view is still being sought."""
        return self.run is not None and self.run.answer is None

    @property
    def result(self) -> Result | None:
        return self.subject.group if self.subject else None

    @property
    def members(self) -> Nodes:
        """The nodes of `subject`; during a run, of the best group so far."""
        if self.subject is not None:
            return np.array(self.subject.nodes, np.int32)
        return self.trace.steps[-1].best if self.trace else NO_NODES

    @property
    def required(self) -> Nodes:
        """The nodes that the group in view had to hold."""
        if (group := self.result) is None:
            return np.array(self.run.question.include.indices if self.run else (), np.int32)
        pairs = zip(group.members, group.indices, strict=True)
        return np.array([at for node, at in pairs if node in group.include], np.int32)

    @property
    def positions(self) -> Positions | None:
        return self._layouts.get(self.settings.scope)

    def set_positions(self, positions: Positions) -> None:
        self._layouts[self.settings.scope] = positions
        self._layouts = dict(list(self._layouts.items())[-_LAYOUTS_KEPT:])

    def select(self, nodes: Iterable[int]) -> None:
        selection = np.unique(np.fromiter(nodes, np.int32))
        if not np.array_equal(selection, self.selection):
            self.selection = selection
            self.selection_changed.emit()

    def _edit(self, focus: Focus, *, matters: bool = True) -> None:
        self.focus = focus
        self._refresh()
        if matters:
            self.edited.emit()

    def _refresh(self) -> None:
        """Work out all that follows from `focus`, and only then announce what has changed."""
        before, subject = self._announced, self.subject
        self._announced = self.focus = focus = self.focus.settled()
        opened = focus.study is not before.study
        # New aliases also make a new Network, and the parts tell networks apart by identity.
        cut = opened or focus.settings.scope != before.settings.scope
        cut |= focus.network is not self.network
        self.network = focus.network
        if cut:
            self.selection = NO_NODES
        ran = self.playhead.update(focus, self.work.on(FindQuestion))
        self.subject = None if self.running else focus.subject
        restyled = self.stylist.follow(focus, self.result, self.positions)
        titles = {each and (each.title, each.family) for each in (subject, self.subject)}
        for signal, due in (
            (self.source_changed, opened),
            (self.sources_changed, opened),
            (self.network_changed, cut),
            (self.settings_changed, opened or focus.settings != before.settings),
            (self.run_changed, ran or cut),
            (self.result_changed, cut or subject != self.subject or len(titles) > 1),
            (self.playhead.moved, ran),
            (self.selection_changed, cut),
            (self.style_changed, restyled),
            (self.moves_changed, focus.settings.look.moves != before.settings.look.moves),
            (self.answers_changed, True),
        ):
            if due:
                signal.emit()

    def _follow_run(self) -> None:
        if self.running and self.playhead.update(self.focus, self.work.on(FindQuestion)):
            self.run_changed.emit()
            if self.playhead.following:
                self.playhead.moved.emit()

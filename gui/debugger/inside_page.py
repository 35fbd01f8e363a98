"""The page that steps into an iteration: its map, the tree of one subproblem, and one branch."""

from collections.abc import Callable
from functools import partial
from html import escape

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QMenu, QPushButton, QSplitter, QTextBrowser, QWidget

from iterqc._charts.figure import Figure
from iterqc._model.trace import Outcome, SearchState, Trace
from iterqc._replay.inside.outlook import branch_words, live_words, step_words, tree_note
from iterqc._replay.inside.roles import Subproblem
from iterqc._replay.inside.root_map import draw_root_map
from iterqc._replay.inside.tree_drawing import draw_tree
from iterqc._replay.inside.tree_layout import TreeLayout
from iterqc._replay.sentences import took
from iterqc._replay.series import series
from iterqc._solver.inside import search_tree
from iterqc.gui.debugger.animation import run_title
from iterqc.gui.debugger.brakes import BrakeButtons, Brakes
from iterqc.gui.debugger.map_pane import MapPane
from iterqc.gui.debugger.page import under_bar
from iterqc.gui.debugger.playback import Playback
from iterqc.gui.debugger.tree_pane import TreePane
from iterqc.gui.files.saving import Figures, Saver
from iterqc.gui.tasks import Job, Task
from iterqc.gui.widgets.boxes import Growing, hbox, holding, tool
from iterqc.gui.widgets.elided import ElidedLabel
from iterqc.gui.widgets.theme import theme

TITLE = "Inside a step"
MAP, TREE = "Subproblems", "Search tree"
_TREE_SHARE = 0.6


class InsidePage(QSplitter):
    """It does no work while it cannot be seen."""

    def __init__(self, playback: Playback, brakes: Brakes, saver: Saver) -> None:
        super().__init__(childrenCollapsible=False, handleWidth=1)
        self._playback, self._session = playback, playback.session
        self.step: int | None = None
        """The iteration on show. The one under way has the number that it will get."""
        self._subproblem: Subproblem | None = None
        self._shown: object = None
        self._said = ""
        self._refused = False
        """Whether a subproblem of the step under way was clicked."""
        self._task = Task(self)
        self.map, self.tree = MapPane(), TreePane()
        self.words = QTextBrowser()
        self.words.setAccessibleName("What happened here")
        self.words.setFrameShape(QFrame.Shape.NoFrame)
        self.words.setTabChangesFocus(True)
        self._tree_side = self._middle()
        sides = self._left(), self._tree_side, self._right(brakes, saver)
        for side, share in zip(sides, (42, 62, 32), strict=True):
            self.addWidget(side)
            self.setStretchFactor(self.count() - 1, share)
        self._tree_side.hide()
        self.setSizes([1040, 0, 320])
        self.map.picked.connect(self.step_into)
        self.map.clicked.connect(lambda: self.tree.isVisible() and self.tree.setFocus())
        self.tree.moved.connect(self._show_branch)
        self._task.failed.connect(self.tree.show_hint)
        signals = playback.stepped, playback.changed, self._session.playhead.moved, theme.changed
        for signal in signals:
            signal.connect(self._refresh)

    def figures(self) -> Figures:
        found, placed, names = self.map.found, self.tree.placed, self._session.network.labels
        if found is None:
            return {}
        title, live = f"step {self.step:,}: {run_title(self._session)}", self.map.live
        figures: Figures = {
            MAP: lambda: Figure(f"{MAP} of {title}", draw_root_map(found, live, names), False)
        }
        if placed is not None:
            note = "Down takes the named node in; right leaves it out. " + tree_note(placed.tree)
            draw, root = draw_tree(placed, names, note.strip()), names[placed.tree.root]
            figures[TREE] = lambda: Figure(f"{TREE} of root {root} in {title}", draw, False)
        return figures

    def step_into(self, place: int) -> None:
        """Run the subproblem at this place in the map again, and show its tree."""
        network, trace, step = self._session.network, self._session.trace, self.step
        if trace is None or step is None or self.map.found is None:
            return
        root = int(self.map.found.roots[place])
        if self.map.live:
            self._refused = True
            self._say()
            return
        self._playback.jump_to(step)
        self._let_go()
        self._arrange(stepped_in=True)
        self.map.choose(place)
        self._say()
        self.tree_title.set_text(f"Root {network.labels[root]}")
        branches = f"Branches in the run: {self.map.found.branches[place]:,}."
        self.tree.show_hint(f"Searching this subproblem again, to record its tree…\n{branches}")

        def work(job: Job) -> tuple[Subproblem, TreeLayout]:
            tree = search_tree(network, trace, step, root, stop=job.stop)
            job.progress.tick()
            return Subproblem.of(network, trace, tree), TreeLayout(tree)

        self._task.start(work, self._show_tree)
        self._enable()

    def offer(self, menu: QMenu, node: int) -> None:
        found = None if self.map.live else self.map.found
        places = np.flatnonzero(found.roots == node).tolist() if found else []
        entry = menu.addAction("Step into its subproblem", lambda: self.step_into(places[0]))
        entry.setEnabled(bool(places))

    def step_out(self) -> None:
        self._let_go()
        self._arrange(stepped_in=False)
        self._enable()

    def _let_go(self) -> None:
        self._task.cancel()
        self._subproblem, self._refused = None, False
        self.map.choose(None)
        self.tree.show_hint(" ")
        self._session.playhead.show_branch(None)
        self._say()

    def _arrange(self, *, stepped_in: bool) -> None:
        """Until there is a tree, the map has its room too."""
        if stepped_in == self._tree_side.isHidden():
            if self._tree_side.isAncestorOf(self.focusWidget() or self):
                self.map.setFocus()
            both, words = sum(self.sizes()[:2]), self.sizes()[2]
            self._tree_side.setVisible(stepped_in)
            tree = round(both * _TREE_SHARE) * stepped_in
            self.setSizes([both - tree, tree, words])

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()
        self._show_branch()

    def hideEvent(self, event: QHideEvent) -> None:
        """The tree is kept for a return, but the views go back to the run."""
        if not event.spontaneous():
            self._session.playhead.show_branch(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.step_out()
        else:
            super().keyPressEvent(event)

    # The parts

    def _left(self) -> QWidget:
        self.earlier = tool("←", partial(self._turn, -1), "The iteration before")
        self.later = tool("→", partial(self._turn, 1), "The iteration after")
        self.slowest = tool("Slowest", self._to_slowest, "Go to the iteration with the most work")
        self.map_title = ElidedLabel()
        bar = hbox(self.earlier, self.later, 4, Growing(self.map_title), self.slowest, spacing=0)
        return under_bar(holding(bar), self.map)

    def _middle(self) -> QWidget:
        tree, self.tree_title = self.tree, ElidedLabel()
        commands: list[tuple[str, Callable[[], None], str]] = [
            ("Fold", tree.fold, "Fold or unfold what lies below this branch (Space)"),
            ("Fold others", tree.fold_others, "Fold all that does not lead to this branch (F)"),
            ("Unfold", tree.unfold, "Unfold everything (U)"),
            ("Fit", tree.fit, "Show the whole tree (0). Scroll to zoom, and drag to pan."),
            ("Step out", self.step_out, "Back to the whole step (Esc)"),
        ]
        self.tools = {text: tool(text, slot, tip) for text, slot, tip in commands}
        bar = hbox(Growing(self.tree_title), *self.tools.values(), spacing=0)
        return under_bar(holding(bar), tree)

    def _right(self, brakes: Brakes, saver: Saver) -> QWidget:
        self.export, self.brakes = QPushButton("Export…"), BrakeButtons(brakes)
        self.export.setMenu(menu := QMenu(self))
        self._exports = {
            name: menu.addAction(f"{name}…", partial(saver.export_figure, name))
            for name in (MAP, TREE)
        }
        return under_bar(holding(hbox(self.brakes, Growing(), self.export)), self.words)

    # Which iteration

    @property
    def _iterations(self) -> list[int]:
        """The one under way counts once it has a map, or if it is the first."""
        run, trace = self._session.run, self._session.trace
        if run is None or trace is None:
            return []
        ended: list[int] = np.flatnonzero(series(trace)["iteration"]).tolist()
        begun = run.progress and (run.progress.subproblems is not None or not ended)
        return ended + [len(trace.steps)] * bool(begun)

    def _at_cursor(self) -> int | None:
        """The iteration that the cursor is on, or else the next; at the very end, the last."""
        playback, steps = self._playback, self._iterations
        at_end = self._session.playhead.following or (
            playback.playing and playback.step == playback.last
        )
        later = () if at_end else (step for step in steps if step >= playback.step)
        return next(iter(later), steps[-1] if steps else None)

    def _turn(self, way: int) -> None:
        if self.step in (steps := self._iterations):
            step = steps[min(max(steps.index(self.step) + way, 0), len(steps) - 1)]
            if step > self._playback.last:
                self._playback.to_last()
            else:
                self._playback.jump_to(step)

    def _to_slowest(self) -> None:
        if trace := self._session.trace:
            rows = series(trace)
            self._playback.jump_to(int(np.where(rows["iteration"], rows["work"], -1).argmax()))

    # Showing

    @property
    def _under_way(self) -> SearchState | None:
        run, trace = self._session.run, self._session.trace
        return run.progress if run and trace and self.step == len(trace.steps) else None

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        session, self.step = self._session, self._at_cursor()
        trace, index, state = session.trace, self.step, self._under_way
        step = trace.steps[index] if trace and index is not None and not state else None
        if state:
            title = f"Under way: k = {state.k:,}, size ≥ {state.threshold:,}" * bool(state.k)
        elif step and trace and index:
            title = (
                f"Step {index:,}: k = {step.k:,}, size ≥ {step.threshold:,}, {took(trace, index)}"
            )
        else:
            title = ""
        self.map_title.set_text(title)
        found = state.subproblems if state else step.subproblems if step else None
        if found is not None and len(found.roots):
            self.map.show_map(found, session.network.labels, live=state is not None)
        else:
            self.map.show_hint(self._why_no_map(trace))
        # A step's time tells it from that of another run, and lasts from a live run to its answer.
        shown = session.network, index, step and step.seconds, step is None and self.map.hint
        if shown != self._shown:
            self._shown = shown
            self.step_out()
        self._say()
        self._enable()

    def _why_no_map(self, trace: Trace | None) -> str:
        if self._session.running and (self._under_way or trace is None):
            return "No subproblem is being searched yet."
        if trace is None:
            return "Press Find to see where the search spends its time."
        if self.step is None:
            met = trace.steps[-1].lower == trace.steps[-1].upper
            what = "The bounds met" if met else "It was stopped"
            return f"{what} before any iteration, so there are no subproblems."
        step = trace.steps[self.step]
        if step.outcome is Outcome.HEURISTIC:
            return "The heuristic met the upper bound, so this step searched nothing."
        if step.subproblems is not None:
            return "Too few nodes were left for any subproblem."
        return "An earlier IterQC saved this run, and kept no map. Press Find to search again."

    def _show_tree(self, made: tuple[Subproblem, TreeLayout]) -> None:
        self._subproblem, placed = made
        self.tree.show_tree(placed, self._session.network.labels)
        self._enable()

    def _show_branch(self) -> None:
        if self._subproblem and (placed := self.tree.placed) and self.isVisible():
            sight = self._subproblem.at(int(placed.branches[self.tree.chosen]))
            self._session.playhead.show_branch(sight)
            self._say()

    def _say(self) -> None:
        session, placed, sight = self._session, self.tree.placed, self._session.playhead.sight
        progress = session.run and session.run.progress
        warning, paragraphs = progress.paused if progress else "", []
        if sight and placed:
            warning = f"{warning} {tree_note(placed.tree)}".strip()
            paragraphs = [*branch_words(sight.branch, placed, self.tree.chosen), sight.note]
        elif state := self._under_way:
            paragraphs = live_words(state, session.network.labels)
            paragraphs += [
                "A subproblem can be stepped into once its step has ended, or after Stop."
            ] * self._refused
        elif session.trace and self.step is not None:
            paragraphs = step_words(session.trace, self.step)
            clickable = self.map.found is not None and self.map.chosen is None
            paragraphs += ["Click a subproblem to see its search tree."] * clickable
        colours = [theme.colours.warning, theme.colours.text, *[theme.colours.muted] * 9]
        text = "".join(
            f'<p style="margin:0 0 5px 0; color:{colour}">{escape(words)}</p>'
            for words, colour in zip([warning, *paragraphs], colours, strict=False)
            if words
        )
        if text != self._said:
            self._said = text
            self.words.setHtml(text)

    def _enable(self) -> None:
        steps, offered = self._iterations, self.figures()
        self.earlier.setEnabled(bool(steps) and self.step != steps[0])
        self.later.setEnabled(bool(steps) and self.step != steps[-1])
        self.slowest.setEnabled(len(steps) > 1)
        for text, button in self.tools.items():
            button.setEnabled(TREE in offered or text == "Step out")
        for name, entry in self._exports.items():
            entry.setEnabled(name in offered)
        self.export.setEnabled(bool(offered))

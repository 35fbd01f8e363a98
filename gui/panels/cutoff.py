"""The score cut-off: a number, the histogram, and the values usual for this kind of score."""

import math
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QToolButton, QWidget

from iterqc._analysis.question import Scope
from iterqc._model.several import names_of
from iterqc.gui.autopilot import Autopilot
from iterqc.gui.panels.histogram import Histogram, ScoreCounts
from iterqc.gui.panels.networks import NetworkList
from iterqc.gui.session import Change, Session
from iterqc.gui.tasks import Task
from iterqc.gui.widgets.boxes import Growing, hbox, tool, vbox
from iterqc.gui.widgets.elided import ElidedLabel
from iterqc.gui.widgets.text import label, number_field, tooltip


def _spell(cutoff: float | None) -> str:
    return "" if cutoff is None else f"{cutoff:.15g}"


class CutoffControl(QWidget):
    previewed = Signal(int, int)
    """The nodes and edges that the cut-off being dragged would leave."""

    def __init__(self, session: Session, autopilot: Autopilot, networks: NetworkList) -> None:
        super().__init__()
        self._session, self._autopilot, self._networks = session, autopilot, networks
        self._dragging = False
        self._counting = Task(self)
        self.heading = label("&Score at least", "heading")
        self.number = number_field("Score at least")
        self.number.setPlaceholderText("any")
        self.heading.setBuddy(self.number)
        self.histogram = Histogram()
        self.usual: dict[float | None, QToolButton] = {}
        self.complaint = label(role="warning", wrap=True)
        self._usual_row = hbox(spacing=2)
        self.which = ElidedLabel("muted")
        parts = (
            hbox(self.heading, Growing(self.which), self.number),
            self.histogram,
            self._usual_row,
        )
        vbox(*parts, self.complaint, on=self, margins=(0, 0, 0, 8), spacing=2)
        self.number.editingFinished.connect(self._leave)
        self.histogram.moved.connect(self._preview)
        self.histogram.released.connect(self._release)
        session.cutoff_refused.connect(self._refuse)
        networks.chosen_changed.connect(self._show_source)
        session.network_changed.connect(self._show_cutoff)

    def commit(self, then: Callable[[], object] | None = None) -> None:
        """Take what has been typed; once the network is cut by it, call `then`."""
        text = self.number.text().strip()
        try:
            cutoff = float(text.replace(",", ".").replace("−", "-")) if text else None
        except ValueError:
            cutoff = math.nan
        if cutoff is not None and math.isnan(cutoff):
            self._refuse(f"The cut-off must be a number, not “{text}”.")
            return
        # If the text is unchanged, keep the exact cut-off: the box shows it rounded.
        self._apply(
            self.histogram.cutoff if text == _spell(self.histogram.cutoff) else cutoff, then
        )

    def _leave(self) -> None:
        if self.number.isModified():
            self.commit()

    def _apply(self, cutoff: float | None, then: Callable[[], object] | None = None) -> None:
        def land() -> None:
            self._show_cutoff()
            if then is not None:
                then()

        self.histogram.cutoff = cutoff
        self.number.setText(_spell(cutoff))
        self._session.set_cutoff(cutoff, land, self._networks.chosen.number)

    def _preview(self) -> None:
        source, scores, cutoff = self._networks.chosen, self.histogram.scores, self.histogram.cutoff
        assert scores is not None
        self.number.setText(_spell(cutoff))
        self._dragging = True
        if self._autopilot.live:
            self._autopilot.drag(self._dragged())
        whole = source.node_count, source.edge_count
        if not self._session.network.parts:
            self.previewed.emit(*(whole if cutoff is None else scores.left_at(cutoff)))

    def _dragged(self) -> Change:
        cutoff, number = self.histogram.cutoff, self._networks.chosen.number
        return lambda settings: settings.with_cutoff(cutoff, number)

    def _release(self) -> None:
        self._dragging = False
        self._autopilot.rest(self._dragged(), self._show_cutoff)

    def _refuse(self, message: str) -> None:
        """The network stays as it is, and what was typed stays to be mended."""
        typed = self.number.text()
        self._show_cutoff()
        if not any(button.hasFocus() for button in (self.histogram, *self.usual.values())):
            self.number.setText(typed)
        self.complaint.setText(message)
        self.complaint.show()

    def _show_source(self) -> None:
        source = self._networks.chosen
        self._counting.cancel()
        self._show_cutoff()
        self._show_scores(None)
        self.setVisible(source.scores is not None)
        self.heading.setToolTip(tooltip(f"The file calls it “{source.score_name}”."))
        for button in self.usual.values():
            self._usual_row.removeWidget(button)
            button.hide()
            button.deleteLater()
        self.usual = {}
        before: QWidget = self.histogram
        for cutoff in (None, *source.suggested_cutoffs) if source.suggested_cutoffs else ():
            tip = "No cut-off" if cutoff is None else "A usual cut-off for these scores"
            button = tool(_spell(cutoff) or "Any", partial(self._apply, cutoff), tip)
            self.usual[cutoff] = button
            button.setCheckable(True)
            self._usual_row.addWidget(button)
            self.setTabOrder(before, button)
            before = button
        if source.scores is not None:
            self._counting.start(lambda job: ScoreCounts(source), self._show_scores)

    def _show_scores(self, scores: ScoreCounts | None) -> None:
        self.histogram.scores = scores
        self.histogram.update()

    def _show_cutoff(self) -> None:
        network, source = self._session.network, self._networks.chosen
        whole = network.whole or network
        if network.parts or not self._dragging:
            self.previewed.emit(whole.node_count, whole.edge_count)
        if self._dragging:
            return
        names = dict(zip((part.number for part in network.parts), names_of(network), strict=True))
        self.which.set_text(f"in {names[source.number]}" if names else "")
        self.histogram.cutoff = cutoff = Scope.of(network).picks[source.number]
        self.histogram.update()
        self.number.setText(_spell(cutoff))
        self.complaint.hide()
        for value, button in self.usual.items():
            button.setChecked(value == cutoff)

"""The import preview: the first rows, the choices, and the account that they lead to."""

from functools import partial
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFrame,
    QProgressBar,
    QScrollArea,
    QWidget,
)

from iterqc._readers.options import CORRELATIONS
from iterqc._readers.preview import Preview
from iterqc.gui.dialogs.importing.account_view import AccountView
from iterqc.gui.dialogs.importing.choices import Choices
from iterqc.gui.dialogs.importing.first_rows import FirstRows
from iterqc.gui.dialogs.importing.outcomes import Outcomes
from iterqc.gui.dialogs.importing.request import Request
from iterqc.gui.tasks import Task
from iterqc.gui.widgets.boxes import Growing, hbox, holding, vbox
from iterqc.gui.widgets.elided import ElidedLabel
from iterqc.gui.widgets.row_tests import RowTests
from iterqc.gui.widgets.text import label, restyle

_Button = QDialogButtonBox.StandardButton
AS_GENES = 2
"""The dialog's result if the table is to be the user's hits, and no network."""


class PreviewDialog(QDialog):
    """Each change reads the file again, so `preview` is always exactly what would be opened.

    Without a request, the file is not at hand, and only the account is shown.
    """

    def __init__(self, parent: QWidget, request: Request | None, preview: Preview) -> None:
        super().__init__(parent)
        self.request, self.preview = request, preview
        self._task = Task(self)
        self.title = ElidedLabel("title")
        self.hint = label(role="muted", wrap=True)
        self.choices = Choices()
        self.first_rows = FirstRows()
        self.row_tests = RowTests()
        self.outcomes = Outcomes()
        self.account = AccountView()
        self._progress = QProgressBar()
        self._progress.setTextVisible(False)
        kinds = _Button.Open | _Button.Cancel | _Button.Reset if request else _Button.Close
        self._buttons = QDialogButtonBox(kinds)
        self.open_button = self._buttons.button(_Button.Open)
        self.reset_button = self._buttons.button(_Button.Reset)
        self.as_genes = self._buttons.addButton(
            "&Use it as my hits instead", QDialogButtonBox.ButtonRole.ActionRole
        )
        self.as_genes.setAutoDefault(False)
        self.as_genes.hide()
        self.as_genes.clicked.connect(lambda: self.done(AS_GENES))
        self._arrange()
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)
        self.finished.connect(self._task.cancel)
        self.finished.connect(self.outcomes.cancel)
        self.choices.chosen.connect(self._choose)
        self.outcomes.chosen.connect(self._choose)
        self.row_tests.changed.connect(partial(self._choose, "rows"))
        self._task.busy_changed.connect(self._show_busy)
        self._task.failed.connect(self._show_failure)
        self._begin(preview)

    def _arrange(self) -> None:
        self.setWindowTitle("Import preview" if self.request else "How the file was read")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        scroll = QScrollArea()
        scroll.setWidget(self.choices)
        scroll.setWidgetResizable(True)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroll.setFixedWidth(self.choices.sizeHint().width() + 24)
        self.choices.setContentsMargins(0, 0, 8, 0)
        table = vbox(Growing(self.first_rows), self.row_tests)
        middle = holding(hbox(scroll, Growing(table), margins=(0, 4, 0, 0)))
        for widget in (self._progress, self.first_rows):
            policy = widget.sizePolicy()
            policy.setRetainSizeWhenHidden(True)
            widget.setSizePolicy(policy)
        top, foot = (self.title, self.hint, self.outcomes), (self._progress, self.account)
        vbox(*top, Growing(middle), *foot, self._buttons, on=self, margins=None)
        self.outcomes.hide()
        for button in self._buttons.buttons():
            button.setIcon(QIcon())
        middle.setVisible(self.request is not None)
        if self.request is None:
            self.setMinimumWidth(620)
            return
        restyle(self.open_button, "primary", True)
        self.open_button.setDefault(True)
        self.reset_button.setText("Guess again")
        self.reset_button.setAutoDefault(False)
        self.reset_button.clicked.connect(self._reset)
        self.resize(QSize(1000, 640).boundedTo(self.screen().availableSize() * 0.92))
        self.open_button.setFocus()

    def _choose(self, option: str, value: Any) -> None:
        assert self.request is not None
        self._read(self.request.choosing(option, value))

    def _reset(self) -> None:
        assert self.request is not None
        self._read(Request(self.request.origin), fresh=True)

    def _read(self, request: Request, *, fresh: bool = False) -> None:
        self.request = request
        self._progress.setValue(0)
        self._task.start(request.read, self._begin if fresh else self._show, self._show_progress)

    def _begin(self, preview: Preview) -> None:
        self._show(preview)
        if preview.expression:
            self.correlate()

    def correlate(self) -> None:
        """Take the file for an expression table. Its choices can be made while that is read."""
        assert self.request is not None
        self._read(self.request.choosing("correlate", "pearson"))
        self.hint.setText("Correlating the genes of this expression table…")
        self.account.show_error("")
        waiting = Preview(None, offers={"correlate": CORRELATIONS})
        self.choices.show_preview(waiting, self.request.given)
        self.choices.boxes["correlate"].setFocus()
        self._show_busy(True)

    def _show_progress(self, fraction: float) -> None:
        self._progress.setValue(round(100 * fraction))

    def _show_busy(self, busy: bool) -> None:
        self._progress.setVisible(busy)
        self.account.setEnabled(not busy)
        if self.request is not None:
            self.open_button.setEnabled(not busy and self.preview.network is not None)
            # When Open is disabled, Cancel becomes the default, and Enter in a field would cancel.
            if not self._buttons.isAncestorOf(self.focusWidget() or self):
                self.open_button.setDefault(True)
            self.reset_button.setEnabled(bool(self.request.given))

    def _show_failure(self, message: str) -> None:
        self.preview = Preview(None)
        self.account.show_error(message)
        self._show_busy(False)

    def _show(self, preview: Preview) -> None:
        self.preview = preview
        source = preview.network.source if preview.network else None
        self.title.set_text(source.name if source else self.request.name if self.request else "")
        if preview.network is None or source is None:
            self.hint.setText("IterQC needs your help to read this.")
            self.account.show_error(str(preview.error))
        else:
            check = " Some of this is a guess: please check it." * source.guessed
            if self.request and "correlate" in source.choices:
                check = " Genes that rise and fall together become a network." + check
            self.hint.setText(f"Read as: {source.format}.{check if self.request else ''}")
            self.account.show_networks(preview.networks)
        if self.request is not None:
            self.choices.show_preview(preview, self.request.given)
            self.first_rows.show_preview(preview)
            self.first_rows.setVisible(bool(preview.first_rows))
            self.outcomes.show_preview(preview, self.request)
            tests = self.request.given.get("rows", [])
            self.row_tests.show_tests(preview.offers.get("rows", {}), tests)
        self._show_busy(False)

"""Get a network from STRING."""

from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QRadioButton,
    QWidget,
)

from iterqc._model.errors import InputError
from iterqc._stringdb.catalogue import ORGANISMS, RELEASES, Part, find_taxon, kept_folder
from iterqc._stringdb.download import Received, absent, fetch_all, parts_wanted, usual_release
from iterqc.gui.files.opening import Opener
from iterqc.gui.system.preferences import Preference
from iterqc.gui.tasks import Job, Task
from iterqc.gui.widgets.boxes import Growing, vbox
from iterqc.gui.widgets.task_bar import Bar
from iterqc.gui.widgets.text import Message, label, tooltip

TITLE = "Get a network from STRING"
ORGANISM = Preference("string.taxon", ORGANISMS[0].taxon)


def ask_string(window: QWidget, opener: Opener, lead: str = "", taxon: int | None = None) -> None:
    """With a `lead`, a gene table is waiting, and a file of the user's would do as well."""
    dialog = StringDialog(window)
    if taxon is not None:
        dialog.choose(taxon)
    if lead:
        dialog.lead_with(lead)
        dialog.own_file.clicked.connect(opener.choose, Qt.ConnectionType.QueuedConnection)
    dialog.finished.connect(dialog.deleteLater)
    dialog.fetched.connect(opener.open)
    dialog.open()


class StringDialog(QDialog):
    fetched = Signal(Path)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(TITLE)
        self.task = Task(self)
        self.organism = QComboBox()
        for each in ORGANISMS:
            self.organism.addItem(f"{each.name} ({each.species})", each.taxon)
        self.organism.addItem("Another organism, by taxon id", None)
        self.taxon = QLineEdit()
        self.taxon.setPlaceholderText("NCBI taxon id, such as 9031 for chicken")
        self.choose(ORGANISM.get())
        self.physical = QRadioButton("&Physical: proteins that bind, or share a complex")
        self.physical.setChecked(True)
        self.full = QRadioButton("&Full: also proteins that only work together (larger)")
        self.terms = QCheckBox("Also get what each protein &does, for enrichment")
        self.terms.setChecked(True)
        self.release = QComboBox()
        self.release.addItems(list(RELEASES))
        self._release_chosen = False
        self.credit = label(role="muted")
        self.status = label(role="muted", wrap=True)
        self.status.setToolTip(tooltip(f"Kept in {kept_folder()}"))
        self.bar = Bar()
        self.task.drive(self.bar)
        self.bar.setMaximumWidth(10_000)
        self.message = Message()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.start = buttons.addButton("Download", QDialogButtonBox.ButtonRole.AcceptRole)
        self.own_file = buttons.addButton(
            "Use a network file…", QDialogButtonBox.ButtonRole.ResetRole
        )
        self.own_file.clicked.connect(self.reject)
        self.lead = label(role="title", wrap=True)
        for part in (self.own_file, self.lead):
            part.hide()
        self.start.setProperty("primary", True)
        self.cancel = buttons.button(QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self._download)
        buttons.rejected.connect(self.reject)
        self._arrange(buttons)
        self.start.setDefault(True)  # This works only after the button has been added.
        for signal in (self.organism.currentIndexChanged, self.taxon.textChanged):
            signal.connect(self.message.clear)
            signal.connect(self._show_choice)
        for signal in (self.physical.toggled, self.terms.toggled, self.task.busy_changed):
            signal.connect(self._show_choice)
        for signal in (self.release.currentIndexChanged, self.release.activated):
            signal.connect(self._keep_release)
        self.task.failed.connect(self._show_failure)
        self.finished.connect(self.task.cancel)
        self._show_choice()

    def lead_with(self, question: str) -> None:
        self.lead.setText(question)
        self.lead.show()
        self.own_file.show()
        self._fit()

    def choose(self, taxon: int) -> None:
        if (place := self.organism.findData(taxon)) < 0:
            self.taxon.setText(str(taxon))
        self.organism.setCurrentIndex(place % self.organism.count())

    def _arrange(self, buttons: QDialogButtonBox) -> None:
        self._choices = QWidget()
        self._form = form = QFormLayout(self._choices)
        form.setContentsMargins(0, 0, 0, 0)
        form.setVerticalSpacing(8)
        form.addRow("&Organism", self.organism)
        form.addRow("&Taxon id", self.taxon)
        form.addRow("Network", self.physical)
        form.addRow("", self.full)
        form.addRow("Annotations", self.terms)
        form.addRow("&Release", self.release)
        parts = self.lead, self._choices, self.credit, self.status, self.bar, self.message
        vbox(*parts, Growing(), buttons, on=self, margins=(18, 16, 18, 14), spacing=12)

    def _chosen(self) -> tuple[int, list[Part]]:
        organism = self.organism.currentData() or self.taxon.text()
        if not organism:
            raise InputError("Type the organism’s NCBI taxon id.")
        parts = parts_wanted(physical=self.physical.isChecked(), terms=self.terms.isChecked())
        return find_taxon(organism), parts

    def _absent(self) -> list[Part] | None:
        try:
            taxon, parts = self._chosen()
        except InputError:
            return None
        return absent(taxon, parts, self.release.currentText())

    def _keep_release(self) -> None:
        self._release_chosen = True
        self.message.clear()
        self._show_choice()

    def _show_release(self) -> str:
        """Until the user picks one, the release follows what is already on this computer."""
        if not self._release_chosen and not self.task.busy:
            with suppress(InputError), QSignalBlocker(self.release):
                self.release.setCurrentText(usual_release(*self._chosen()))
        release = self.release.currentText()
        self.credit.setText(
            f"STRING {release} ({RELEASES[release]}, CC BY 4.0). Please cite it if you use it."
        )
        return release

    def _show_choice(self) -> None:
        release = self._show_release()
        busy, kept = self.task.busy, self._absent() == []
        self._form.setRowVisible(self.taxon, self.organism.currentData() is None)
        self._choices.setEnabled(not busy)
        self.start.setEnabled(not busy)
        self.start.setText("Open" if kept else "Download")
        if kept:
            self.status.setText("Already on this computer: no connection is needed.")
        else:
            usual = "It is downloaded once, and kept for use without a connection."
            if release != (oldest := list(RELEASES)[-1]):
                usual += f" Where {release} lacks a file, {oldest} is used."
            self.status.setText("Connecting to STRING…" if busy else usual)
        self._fit()

    def _download(self) -> None:
        self.message.clear()
        try:
            taxon, parts = self._chosen()
        except InputError as error:
            self._show_failure(str(error))
            return

        release = self.release.currentText()

        def work(job: Job) -> Path:
            return fetch_all(taxon, parts, release, stop=job.stop, on_progress=job.report)[1]

        def land(path: Path) -> None:
            ORGANISM.set(taxon)
            self.hide()
            self.fetched.emit(path)
            self.accept()

        self.task.start(work, land, self._show_progress)

    def _show_progress(self, received: Received) -> None:
        self.status.setText(str(received))
        self.bar.set_share(received.share)

    def _show_failure(self, text: str) -> None:
        if self._absent() == [Part.TERMS]:
            text += " The network itself is here: untick Annotations to open it without them."
        elif self._absent() and (other := self._kept_release()):
            text += f" Release {other} is here, and opens without a connection."
        self.message.error(text)
        self._fit()

    def _kept_release(self) -> str | None:
        taxon, parts = self._chosen()
        return next((each for each in RELEASES if not absent(taxon, parts, each)), None)

    def _fit(self) -> None:
        """A dialog does not grow by itself for text that wraps."""
        if layout := self.layout():
            layout.activate()
            width = max(self.width() if self.isVisible() else 0, self.sizeHint().width())
            self.resize(width, layout.totalHeightForWidth(width))

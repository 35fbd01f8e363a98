"""Asks how a figure is to be saved, beside a preview of the file."""

from dataclasses import replace
from typing import get_args

from PySide6.QtCore import QRectF, QSizeF, Qt, QTimer, Signal
from PySide6.QtGui import QBrush, QColor, QImage, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QPlainTextEdit,
    QWidget,
)

from iterqc._charts.drawing import Labels
from iterqc._charts.figure import PIXELS_PER_MM, Figure, PageSetup, compose
from iterqc.gui.system.preferences import Preference
from iterqc.gui.tasks import Job, Task
from iterqc.gui.widgets.boxes import Growing, button, hbox, holding, vbox
from iterqc.gui.widgets.figure import FORMATS, USUAL, plate_image
from iterqc.gui.widgets.text import label
from iterqc.gui.widgets.theme import theme

_WIDTH = Preference("figure.width_mm", float(USUAL.width))
_FONT = Preference("figure.font_points", float(USUAL.font))
_DPI = Preference("figure.dpi", float(USUAL.dpi))
_LABELS = Preference[str]("figure.labels", USUAL.labels)
_FORMAT = Preference("figure.format", "png")
_TITLE = Preference("figure.title", USUAL.title)
_LEGEND = Preference("figure.legend", USUAL.legend)
_TRANSPARENT = Preference("figure.transparent", USUAL.transparent)

_COLUMNS = {89: "One column (89 mm)", 183: "Two columns (183 mm)", 0: "Other"}
_LABEL_NAMES = ("What reads best", "All names that fit", "Only groups and modules", "None")
_TALLEST_PAGE = 247
_REST_MS = 120


class FigurePreview(QWidget):
    resized = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.image = QImage()
        self.setMinimumSize(360, 280)
        self.setAccessibleName("Preview")

    @property
    def room(self) -> QSizeF:
        return QSizeF(self.width() - 24, self.height() - 24)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.resized.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.colours.line))
            if self.image.isNull():
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, "Drawing…")
                return
            page, size = QRectF(), QSizeF(self.image.size())
            page.setSize(size.scaled(self.room, Qt.AspectRatioMode.KeepAspectRatio))
            page.moveCenter(QRectF(self.rect()).center())
            painter.fillRect(page, _chequers())
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(page, self.image)


def _chequers() -> QBrush:
    tile = QImage(2, 2, QImage.Format.Format_RGB32)
    tile.fill(0xFFFFFFFF)
    for corner in (0, 1):
        tile.setPixel(corner, corner, 0xFFE8E8E8)
    return QBrush(tile.scaled(16, 16))


class FigureDialog(QDialog):
    save_wanted = Signal()

    def __init__(self, parent: QWidget, name: str, figure: Figure) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Export figure: {name}")
        self._figure = figure
        self.preview, self.summary = FigurePreview(), label("", "muted", wrap=True)
        self.columns = _choice(_COLUMNS, None)
        self.width_mm = _number(_WIDTH, " mm", 40, 600, 1)
        self.points = _number(_FONT, " pt", 4, 24, 1)
        self.dpi = _number(_DPI, " dpi", 72, 1200, 0)
        self.labels = _choice(dict(zip(get_args(Labels), _LABEL_NAMES, strict=True)), _LABELS.get())
        self.format = _choice(FORMATS, _FORMAT.get())
        self.titled, self.legend = _tick("Title", _TITLE), _tick("Legend", _LEGEND)
        self.transparent = _tick("Transparent background", _TRANSPARENT)
        self.title = QPlainTextEdit(tabChangesFocus=True)
        self.title.setPlainText(figure.title)
        self.save_button = button("Save…", self.save_wanted.emit, primary=True)
        self._task = Task(self)
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._arrange()
        self._rest.timeout.connect(self._draw)
        self._task.failed.connect(self.summary.setText)
        self.columns.activated.connect(self._take_preset)
        for signal in (
            *(box.valueChanged for box in (self.width_mm, self.points, self.dpi)),
            *(box.currentIndexChanged for box in (self.labels, self.format)),
            *(box.toggled for box in (self.titled, self.legend, self.transparent)),
            self.title.textChanged,
            self.preview.resized,
        ):
            signal.connect(self._follow)
        self._follow()

    @property
    def figure(self) -> Figure:
        return replace(self._figure, title=self.title.toPlainText())

    @property
    def kind(self) -> str:
        return str(self.format.currentData())

    @property
    def setup(self) -> PageSetup:
        return PageSetup(
            width=self.width_mm.value(),
            font=self.points.value(),
            labels=self.labels.currentData(),
            title=self.titled.isChecked(),
            legend=self.legend.isChecked(),
            transparent=self.transparent.isChecked(),
            dpi=self.dpi.value() if self.kind == "png" else USUAL.dpi,
        )

    @property
    def settled(self) -> bool:
        """Whether the preview shows the present choices."""
        return not (self._rest.isActive() or self._task.busy)

    def done(self, result: int) -> None:
        self._rest.stop()
        self._task.cancel()
        if result == QDialog.DialogCode.Accepted:
            self._remember()
        super().done(result)
        self.deleteLater()

    def _remember(self) -> None:
        setup = self.setup
        for number, value in ((_WIDTH, setup.width), (_FONT, setup.font), (_DPI, self.dpi.value())):
            number.set(value)
        for flag, on in ((_TITLE, setup.title), (_LEGEND, setup.legend)):
            flag.set(on)
        _TRANSPARENT.set(setup.transparent)
        _LABELS.set(setup.labels)
        _FORMAT.set(self.kind)

    def _arrange(self) -> None:
        self._form = form = QFormLayout()
        form.addRow("&Width", self.columns)
        form.addRow("", self.width_mm)
        form.addRow("&Font size", self.points)
        form.addRow("&Labels", self.labels)
        form.addRow("F&ormat", self.format)
        form.addRow("&Resolution", self.dpi)
        form.setRowVisible(self.labels, self._figure.labelled)
        self.width_mm.setAccessibleName("Width in millimetres")
        self.title.setAccessibleName("The title's text")
        self.title.setFixedHeight(5 * self.fontMetrics().lineSpacing() + 12)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.addButton(self.save_button, QDialogButtonBox.ButtonRole.ActionRole)
        buttons.rejected.connect(self.reject)
        self.save_button.setDefault(True)
        ticks = self.titled, self.title, self.legend, self.transparent
        side = holding(vbox(form, 6, *ticks, Growing(), self.summary, buttons))
        side.setFixedWidth(max(side.minimumSizeHint().width(), 280))
        hbox(Growing(self.preview), side, on=self, margins=None, spacing=14)
        self.resize(self.screen().availableSize().boundedTo(QSizeF(1400, 860).toSize()) * 0.85)
        self.save_button.setFocus()

    def _take_preset(self) -> None:
        if width := self.columns.currentData():
            self.width_mm.setValue(width)
        else:
            self.width_mm.setFocus()
            self.width_mm.selectAll()

    def _follow(self) -> None:
        preset = self.columns.findData(self.width_mm.value())
        self.columns.setCurrentIndex(preset if preset >= 0 else len(_COLUMNS) - 1)
        self._form.setRowVisible(self.dpi, self.kind == "png")
        self.title.setEnabled(self.titled.isChecked())
        self._task.cancel()
        self._rest.start()

    def _draw(self) -> None:
        figure, setup, is_png = self.figure, self.setup, self.kind == "png"
        room = self.preview.room * max(self.devicePixelRatioF(), 2)

        def work(job: Job) -> tuple[QImage, str]:
            dpi = min(96 * room.width() / (setup.width * PIXELS_PER_MM), setup.dpi)
            plate = compose(figure, replace(setup, dpi=dpi))
            scale = min(room.width() / plate.width, room.height() / plate.height, setup.dpi / 96)
            height = plate.height / PIXELS_PER_MM
            said = f"{setup.width:g} × {height:.0f} mm"
            if is_png:
                across, down = (round(a * setup.dpi / 96) for a in (plate.width, plate.height))
                said += f", {across:,} × {down:,} pixels"
            said += ". Taller than most journals’ pages." * (height > _TALLEST_PAGE)
            return plate_image(plate, scale, job.progress), said

        self._task.start(work, self._show)

    def _show(self, drawn: tuple[QImage, str]) -> None:
        self.preview.image = drawn[0]
        self.summary.setText(drawn[1])
        self.preview.update()


def _number(
    remembered: Preference[float], unit: str, least: int, most: int, decimals: int
) -> QDoubleSpinBox:
    box = QDoubleSpinBox(suffix=unit, decimals=decimals, minimum=least, maximum=most)
    box.setSingleStep(1 if decimals else 50)
    box.setValue(value if least <= (value := remembered.get()) <= most else remembered.default)
    return box


def _choice(texts: dict[str, str] | dict[int, str], chosen: str | None) -> QComboBox:
    box = QComboBox()
    for value, text in texts.items():
        box.addItem(text, value)
    box.setCurrentIndex(max(box.findData(chosen), 0))
    return box


def _tick(text: str, remembered: Preference[bool]) -> QCheckBox:
    box = QCheckBox(text)
    box.setChecked(remembered.get())
    return box

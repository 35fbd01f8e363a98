"""Light or dark: the colours in use, and the application's style."""

from dataclasses import asdict
from importlib.resources import files
from pathlib import Path
from string import Template

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from iterqc._charts.colours import DARK, LIGHT, Colours, mix

MODES = ("system", "light", "dark")


class Theme(QObject):
    changed = Signal()
    """Connect methods of QObjects only: anything else would outlive its window."""

    def __init__(self) -> None:
        super().__init__()
        self.mode = "system"
        self.colours = LIGHT
        self._installed = False

    def install(self) -> None:
        """Style the application, once there is one."""
        if not self._installed:
            self._installed = True
            QApplication.setStyle("Fusion")
            QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply)
            self._apply()

    def set_mode(self, mode: str) -> None:
        if mode in MODES and mode != self.mode:
            self.mode = mode
            self._apply()

    def _apply(self) -> None:
        system_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        colours = DARK if self.mode == "dark" or (self.mode == "system" and system_dark) else LIGHT
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.setPalette(_palette(colours))
        resources = Path(str(files("iterqc.resources")))
        sheet = Template((resources / "style.qss").read_text(encoding="utf-8"))
        icons = (resources / "icons").as_posix().replace('"', '\\"')
        application.setStyleSheet(sheet.substitute(asdict(colours), icons=icons))
        self.colours = colours
        self.changed.emit()


def blend(first: str, second: str, share: float) -> QColor:
    return QColor(mix(first, second, share))


def _palette(colours: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(colours.panel), QColor(colours.panel))
    for colour, roles in (
        (colours.background, (role.Base, role.ToolTipBase)),
        (colours.panel, (role.AlternateBase,)),
        (colours.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (colours.muted, (role.PlaceholderText,)),
        (colours.accent, (role.Highlight, role.Link, role.LinkVisited, role.Accent)),
        (colours.on_accent, (role.HighlightedText,)),
        (colours.line, (role.Mid,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    faint = blend(colours.muted, colours.panel, 0.35)
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, faint)
    return palette


theme = Theme()

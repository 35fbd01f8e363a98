"""One row that starts some work, shows how far it is, stops it and says how it went."""

from collections.abc import Callable

from PySide6.QtWidgets import QProgressBar, QWidget

from iterqc.gui.widgets.boxes import Growing, button, hbox
from iterqc.gui.widgets.text import label, restyle


class Bar(QProgressBar):
    """A thin bar: filled by shares from 0.0 to 1.0, and until the first just busy."""

    def __init__(self) -> None:
        super().__init__()
        self.setTextVisible(False)
        self.setFixedWidth(120)
        self.hide()

    def set_share(self, share: object) -> None:
        if isinstance(share, float):
            self.setRange(0, 1000)
            self.setValue(min(int(share * 1000), 990) if share < 1 else 1000)

    def set_busy(self, busy: bool) -> None:
        if busy == self.isHidden():
            self.setRange(0, 0 if busy else 1)
            self.setVisible(busy)


class TaskBar(QWidget):
    def __init__(self, text: str, start: Callable[[], object], stop: Callable[[], object]) -> None:
        super().__init__()
        self.start, self.stop = button(text, start, primary=True), button("Stop", stop)
        self.stop.hide()
        self.bar = Bar()
        self.status = label(role="muted", wrap=True)
        self.row = hbox(self.start, self.stop, self.bar, Growing(self.status), on=self, spacing=8)

    def say(self, text: str, warning: bool = False) -> None:
        restyle(self.status, "role", "warning" if warning else "muted")
        self.status.setText(text)

    def set_busy(self, busy: bool) -> None:
        self.stop.setVisible(busy)
        self.bar.set_busy(busy)

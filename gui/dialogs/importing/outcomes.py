"""Both readings of whatever was a close guess, each with what it gives, one click apart."""

import textwrap
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QButtonGroup, QGridLayout, QRadioButton, QWidget

from iterqc._readers.preview import Preview
from iterqc._readers.reading import Guess
from iterqc._readers.wording import excerpt
from iterqc.gui.dialogs.importing.account_view import size_of
from iterqc.gui.dialogs.importing.request import Request
from iterqc.gui.tasks import Job, Task
from iterqc.gui.widgets.text import label, menu_text


class Outcomes(QWidget):
    """Each other reading is tried in the background, on the whole file."""

    chosen = Signal(str, object)
    """The user gave an option of `iterqc.read` this value."""

    def __init__(self) -> None:
        super().__init__()
        self.buttons: dict[str, list[QRadioButton]] = {}
        self._guesses: dict[str, Guess] = {}
        self._task = Task(self)
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 4)
        self._grid.setHorizontalSpacing(18)
        self._grid.setColumnStretch(3, 1)

    def show_preview(self, preview: Preview, request: Request) -> None:
        # A choice settles a guess, which stays in sight so that the choice can be undone.
        self._guesses = {
            option: guess
            for option, guess in self._guesses.items()
            if option in request.given and request.given[option] in [way for way, _ in guess.ways]
        } | {guess.option: guess for guess in preview.guesses}
        focused = [key for key, row in self.buttons.items() if self.window().focusWidget() in row]
        for child in self.findChildren(QWidget):
            child.hide()
            child.deleteLater()
        self.buttons, untried = {}, []
        for row, guess in enumerate(self._guesses.values()):
            self._grid.addWidget(question := label(f"{guess.question}:"), row, 0)
            group = QButtonGroup(question)
            taken = request.given.get(guess.option, guess.ways[0][0])
            for column, (value, words) in enumerate(guess.ways, 1):
                in_force = value == taken and (preview.network or guess.option in request.given)
                button = QRadioButton()
                _describe(button, words, _outcome(preview) if in_force else "…")
                button.setChecked(bool(in_force))
                button.clicked.connect(partial(self._choose, guess.option, value))
                group.addButton(button)
                self._grid.addWidget(button, row, column)
                self.buttons.setdefault(guess.option, []).append(button)
                if in_force and guess.option in focused:
                    button.show()
                    button.setFocus()
                if not in_force:
                    untried.append((button, words, request.choosing(guess.option, value)))
        self.setVisible(bool(self._guesses))
        self._try(untried)

    def cancel(self) -> None:
        self._task.cancel()

    def _choose(self, option: str, value: Any, _checked: bool = False) -> None:
        self.chosen.emit(option, value)

    def _try(self, untried: list[tuple[QRadioButton, str, Request]]) -> None:
        if not untried:
            self.cancel()
            return
        (button, words, request), *others = untried

        def work(job: Job) -> str:
            return _outcome(request.read(job))

        def show(outcome: str) -> None:
            _describe(button, words, outcome)
            self._try(others)

        self._task.start(work, show)


def _outcome(preview: Preview) -> str:
    if preview.network is None:
        return "no network"
    return size_of(preview.networks)


def _describe(button: QRadioButton, words: str, outcome: str) -> None:
    button.setText(menu_text(f"{textwrap.fill(excerpt(words, 140), 52)}\n{outcome}"))

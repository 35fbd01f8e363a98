"""γ as a slider, a number and a sentence."""

from dataclasses import replace
from fractions import Fraction

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSlider, QWidget

from iterqc._model.errors import InputError
from iterqc._model.gamma import format_gamma
from iterqc._study.focus import Settings
from iterqc.gui.autopilot import Autopilot
from iterqc.gui.session import Session
from iterqc.gui.widgets.boxes import Growing, hbox, vbox
from iterqc.gui.widgets.text import label, number_field, restyle


def meaning(gamma: Fraction) -> str:
    if gamma == 1:
        return "Each member touches all of the others."
    return f"Each member touches at least {float(gamma * 100):.4g}% of the others."


class GammaControl(QWidget):
    def __init__(self, session: Session, autopilot: Autopilot) -> None:
        super().__init__()
        self._session, self._autopilot = session, autopilot
        self._typed = False
        self._dragged: Fraction | None = None
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setRange(50, 100)
        self.slider.setPageStep(5)
        self.slider.setAccessibleName("γ")
        self.number = number_field("γ as a number")
        self.sentence = label(role="muted", wrap=True)
        heading = label("How &tightly knit? γ", "heading")
        heading.setBuddy(self.number)
        vbox(hbox(Growing(heading), self.number), self.slider, self.sentence, on=self, spacing=3)
        self.slider.valueChanged.connect(self._slide)
        self.number.textEdited.connect(self._note_typing)
        self.number.editingFinished.connect(self.commit)
        session.settings_changed.connect(self._show)
        self.slider.sliderPressed.connect(self._press)
        self.slider.sliderReleased.connect(lambda: autopilot.rest(self._slid))
        self._show()

    def commit(self) -> bool:
        """Take what has been typed. If it is no γ, say so and keep the old one."""
        try:
            if self._typed:
                self._session.set_gamma(self.number.text())
        except InputError as error:
            restyle(self.sentence, "role", "warning")
            self.sentence.setText(str(error))
            return False
        self._show()
        return True

    def _note_typing(self) -> None:
        self._typed = True

    def _slid(self, settings: Settings) -> Settings:
        return replace(settings, gamma=self._dragged or settings.gamma)

    def _slide(self, percent: int) -> None:
        self._dragged = gamma = Fraction(percent, 100)
        if not self.slider.isSliderDown():
            self._session.set_gamma(gamma)
        elif self._autopilot.live:
            self._autopilot.drag(self._slid)
            self._show()
        else:
            self._session.pass_through(self._slid(self._session.settings))

    def _press(self) -> None:
        self._dragged = None

    def _show(self) -> None:
        held = self._dragged if self.slider.isSliderDown() else None
        gamma, self._typed = held or self._session.settings.gamma, False
        self.slider.blockSignals(True)
        self.slider.setValue(round(gamma * 100))
        self.slider.blockSignals(False)
        self.number.setText(format_gamma(gamma))
        restyle(self.sentence, "role", "muted")
        self.sentence.setText(meaning(gamma))

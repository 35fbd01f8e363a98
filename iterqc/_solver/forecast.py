"""How far an iteration is."""

from typing import Any

import numpy as np

from iterqc._model.ledger import Ledger
from iterqc._model.subproblems import RootState


class Forecast:
    def __init__(self) -> None:
        self.done = 0.0
        self.seconds_left: tuple[float, float] | None = None

    def update(self, ledger: Ledger, _state: Any) -> None:
        left = np.isin(ledger.states, (RootState.WAITING, RootState.SEARCHING))
        self.done = min(0.99, 1 - float(left.mean()))

"""What part each node plays at the cursor: a function of the network, the trace and the cursor."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from iterqc._charts.network.scene import NodeStates
from iterqc._model.network import Network, Nodes
from iterqc._model.trace import NO_NODES, Trace
from iterqc._replay.inside.roles import searching_states
from iterqc._replay.scene import Scene, scene_at
from iterqc.gui.playhead import Cursor
from iterqc.gui.session import Session

# For this share of the last move, the nodes that were ruled out fade back in.
_FADE_IN = 0.25


class StateReader:
    def __init__(self) -> None:
        self._scene = lru_cache(maxsize=3)(scene_at)

    def forget(self) -> None:
        self._scene.cache_clear()

    def at(self, session: Session, cursor: Cursor) -> NodeStates:
        network, trace, members = session.network, session.trace, session.members
        if sight := session.playhead.sight:
            return sight.states()
        if trace is None:
            return NodeStates.at_rest(members)
        newest, state = cursor.step >= len(trace.steps) - 1, session.run and session.run.progress
        if newest and cursor.fraction >= 1 and state and state.subproblems is not None:
            return searching_states(network, trace, state)
        last = newest and not session.running
        if last and cursor.fraction >= 1:
            return NodeStates.at_rest(members)
        states = _mid_run(self._scene_of(network, trace, cursor), members, cursor.fraction, last)
        return replace(states, proven=session.result is not None and session.result.proven)

    def _scene_of(self, network: Network, trace: Trace, cursor: Cursor) -> Scene:
        return self._scene(network, trace, min(cursor.step, len(trace.steps) - 1))


def _mid_run(scene: Scene, answer: Nodes, fraction: float, last: bool) -> NodeStates:
    arrival = min(fraction / (1 - _FADE_IN), 1) if last else fraction
    presence = scene.presence(arrival)
    if last and arrival == 1:
        presence = np.maximum(presence, np.float32(1 - (1 - fraction) / _FADE_IN))
    if arrival >= 1:
        presence[scene.best] = 1
    plex, short = (scene.plex, scene.short) if arrival > 0 else (NO_NODES, NO_NODES)
    return NodeStates(scene.best, answer, scene.best_before, arrival, presence, plex, short)

"""Steps into one subproblem of a recorded run, by having the core search it again."""

from collections import Counter
from threading import Event
from typing import Any

import numpy as np
from numpy.typing import NDArray

from iterqc._model.errors import Cancelled, InputError
from iterqc._model.ledger import SCREENED, WAITING, Ledger
from iterqc._model.network import Network, Nodes
from iterqc._model.subproblems import Branch, Ending, SearchTree
from iterqc._model.trace import NO_NODES, RULES, Trace
from iterqc._native.solver import ffi, lib
from iterqc._solver.branch_sentences import Narrator, Sizes
from iterqc._solver.core import Call
from iterqc._solver.problem import Effort, Problem
from iterqc._solver.recording import copy_array

_DIFFERS = (
    "This subproblem does not go as it did in the run. The run is damaged, or was made by a "
    "release that searches in another order. Run the search again to step into it."
)


def search_tree(
    network: Network,
    trace: Trace,
    step: int,
    root: int,
    *,
    limit: int = 200_000,
    stop: Event | None = None,
) -> SearchTree:
    """The tree of the node `root` in `trace.steps[step]`, with at most `limit` branches.

    Raises:
        InputError: That step has no such subproblem, or the run does not fit the network.
        Cancelled: `stop` was set.
    """
    iteration, ledger = trace.steps[step], trace.steps[step].subproblems
    if not isinstance(ledger, Ledger):
        raise InputError("This step has no recorded subproblems.")
    if not len(ranks := np.flatnonzero(ledger.roots == root)):
        raise InputError("That node is not the root of a subproblem in this step.")
    rank, upper = int(ranks[0]), trace.steps[step - 1].upper
    turns = ledger.turns[ledger.turns["root"] == rank]
    narrator = Narrator(network, root, iteration.k, int(ledger.fates[rank]) - SCREENED)
    if ledger.fates[rank] == WAITING:
        return _Recording.unreached(iteration.threshold).tree(narrator, whole=True)

    stretches = np.sort(ledger.stretches[ledger.stretches["first"] <= rank], order="first")
    if not len(stretches):
        raise InputError(_DIFFERS)
    script = ffi.new(
        "iqc_script *", (iteration.k, iteration.threshold, upper, rank, stretches[-1].item())
    )
    held = ffi.from_buffer("iqc_turn[]", turns)
    script.turns, script.turn_count, script.limit = held, len(turns), min(limit, 2**31)
    problem = Problem(trace.gamma, trace.algorithm, trace.include)
    effort = Effort(1, stop=stop, rules_off=trace.rules_off, slice=trace.slice)
    with Call(network.node_count, network.edges, problem, effort, False, network.layering) as call:
        try:
            state = call.run(lib.iqc_replay, script)
        except ValueError as error:
            raise InputError(_DIFFERS) from error
        if effort.stopped:
            raise Cancelled
        if copy_array(state.peel_order + network.node_count - 1 - rank, 1)[0] != root:
            raise InputError(_DIFFERS)
        recording = _Recording.of(call.handle, len({root, *trace.include}))
        whole = call.status == lib.IQC_OK
    tree = recording.tree(narrator, whole=whole)
    if len(turns) and whole and (tree.endings == Ending.SPLIT).sum() != turns["branches"].sum():
        raise InputError(_DIFFERS)
    if not len(turns):
        # What an earlier step handed down is screened afresh, to find the numbers.
        tree.endings[0], tree.rules[0], tree.work[0] = (
            Ending.CLOSED,
            ledger.rules[rank],
            ledger.work[rank],
        )
    return tree


class _Recording:
    """A copy of the core's tree. It began with `first_count` nodes, `fixed` of them members."""

    def __init__(
        self, raw: bytes, nodes: Nodes, words: bytes, first_count: int, fixed: int
    ) -> None:
        self._raw = raw
        self._branches = ffi.from_buffer("iqc_branch[]", raw)
        self._nodes = nodes
        self._fixed = fixed
        self._bytes = np.frombuffer(words, np.uint8)
        self._all = np.sort(nodes[:first_count])

    @classmethod
    def of(cls, handle: Any, fixed: int) -> "_Recording":
        tree = ffi.new("iqc_tree *")
        lib.iqc_get_tree(handle, tree)
        raw = ffi.buffer(tree.branches, tree.branch_count * ffi.sizeof("iqc_branch"))[:]
        words = ffi.buffer(tree.words, 8 * tree.word_count)[:] if tree.word_count else b""
        return cls(raw, copy_array(tree.nodes, tree.node_count), words, tree.first_count, fixed)

    @classmethod
    def unreached(cls, target: int) -> "_Recording":
        only = {"parent": -1, "node": -1, "target": target, "ending": lib.IQC_OPEN}
        return cls(ffi.buffer(ffi.new("iqc_branch *", only))[:], NO_NODES, b"", 0, 1)

    def tree(self, narrator: Narrator, *, whole: bool) -> SearchTree:
        endings, rules = self._column("ending", np.uint8), self._column("rule", np.uint8)
        closed = Counter(rules[endings == Ending.CLOSED].tolist() if len(self._all) else ())
        return SearchTree(
            root=narrator.root,
            k=narrator.k,
            parents=self._column("parent", np.int32),
            takes=self._column("takes", np.bool_),
            endings=endings,
            nodes=self._column("node", np.int32),
            rules=rules,
            work=self._column("work", np.int64, np.int64),
            prunes={RULES[rule]: closed[rule] for rule in sorted(closed)},
            whole=whole,
            branch=lambda index: self._branch(index, narrator, whole),
        )

    def _column(self, field: str, wanted: Any, stored: Any = np.int32) -> NDArray[Any]:
        offset, size = ffi.offsetof("iqc_branch", field), ffi.sizeof("iqc_branch")
        return np.ndarray(len(self._branches), stored, self._raw, offset, size).astype(wanted)

    def _sets(self, raw: Any, root: int) -> tuple[Nodes, Nodes]:
        """The members, and the members and candidates."""
        if raw.count:
            size = 8 * -(-raw.count // 64)
            both = self._bytes[8 * raw.sets :][: 2 * size].reshape(2, size)
            members, live = np.unpackbits(both, 1, raw.count, "little").view(np.bool_)
            nodes = self._nodes[raw.first :][: raw.count]
            return np.sort(nodes[members]), np.sort(nodes[live])
        if raw.parent < 0:
            alone = np.array([root], np.int32)
            return alone, self._all if len(self._all) else alone
        parent = self._branches[raw.parent]
        members, live = self._sets(parent, root)
        if raw.takes:
            return np.sort(np.append(members, np.int32(parent.node))), live
        return members, live[live != parent.node]

    def _branch(self, index: int, narrator: Narrator, whole: bool) -> Branch:
        raw = self._branches[range(len(self._branches))[index]]
        parent = self._branches[raw.parent] if raw.parent >= 0 else None
        members, live = self._sets(raw, narrator.root)
        before, fixed = self._all, self._fixed
        if parent:
            members_before, before = self._sets(parent, narrator.root)
            fixed = len(members_before) + raw.takes
        candidates, dropped = _without(live, members), _without(before, live)
        settled = len(dropped) - (bool(parent) and not raw.takes)
        sizes = Sizes(len(members), len(candidates), max(len(members) - fixed, 0), settled)
        text, about = narrator.tell(raw, parent, sizes, whole)
        return Branch(
            members=members,
            candidates=candidates,
            excluded=_without(self._all, live),
            dropped=dropped,
            target=raw.target,
            about=np.array(about, np.int32),
            sentence=text,
            network=narrator.network_of(raw),
        )


def _without(nodes: Nodes, others: Nodes) -> Nodes:
    return np.setdiff1d(nodes, others, assume_unique=True)

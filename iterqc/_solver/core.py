"""One call of the C core: options in, a checked answer out."""

import os
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from iterqc._model.errors import InputError
from iterqc._model.gamma import partners_needed
from iterqc._model.layering import Layering
from iterqc._model.network import Nodes
from iterqc._model.trace import ALGORITHMS, RULES, Trace
from iterqc._native.solver import ffi, lib
from iterqc._solver.problem import Effort, Problem
from iterqc._solver.recording import Recorder, copy_array, read_state
from iterqc._solver.watching import Watcher

_POLL_SECONDS = 0.025
_INT32_MAX = 2**31 - 1


@dataclass(frozen=True, eq=False)
class Solution:
    nodes: Nodes
    """Sorted."""
    upper_bound: int
    partners: Nodes
    branches: int
    iterations: tuple[tuple[int, int], ...]
    fired: dict[str, int]
    """How often each rule achieved something."""
    seconds_paused: float
    trace: Trace | None
    peel_order: Nodes
    """Only `with_peel`, and empty if it was stopped before the peel's end."""

    @property
    def proven(self) -> bool:
        return len(self.nodes) == self.upper_bound


def kernels() -> tuple[str, ...]:
    """The popcount kernels that this processor can run. The first is the default."""
    names: list[str] = []
    while name := lib.iqc_kernel_name(len(names)):
        names.append(ffi.string(name).decode())
    return tuple(names)


def processors() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def largest(
    node_count: int,
    edges: Nodes,
    problem: Problem,
    effort: Effort,
    *,
    record: bool = False,
    layering: Layering | None = None,
    in_order: bool = False,
    with_peel: bool = False,
) -> Solution:
    """The largest γ-quasi-clique of a graph whose edges have u < v and do not repeat.

    With `layering` the graph is a union of networks, and the group is one in enough of them.
    If the edges are `in_order`, as a Network's are, the check looks only at the members' own.
    """
    with Call(node_count, edges, problem, effort, record, layering) as call:
        state = call.run(lib.iqc_solve)
        nodes = np.sort(copy_array(state.best, state.lower))
        rows, inside = edges_within(call.edges, node_count, nodes, in_order=in_order)
        partners = _check(rows, inside, nodes, state.upper, problem, layering)
        peeled = with_peel and state.peel_order
        return Solution(
            nodes=nodes,
            upper_bound=state.upper,
            partners=partners,
            branches=state.branches,
            iterations=tuple(
                (step.k, step.size)
                for step in (state.steps[i] for i in range(state.step_count))
                if step.k and step.outcome != lib.IQC_CUT_SHORT
            ),
            fired=_fired(state),
            seconds_paused=state.seconds_paused,
            trace=call.recorder.snapshot(state, finished=True)
            if record and call.recorder
            else None,
            peel_order=copy_array(state.peel_order, node_count if peeled else 0),
        )


def _fired(state: Any) -> dict[str, int]:
    each = [list(state.ledgers[i].counts.fired) for i in range(state.ledger_count)]
    return {rule: sum(counts[at] for counts in each) for at, rule in enumerate(RULES)}


def largest_plex(node_count: int, edges: Nodes, k: int, at_least: int, effort: Effort) -> Nodes:
    """The largest k-plex of `at_least` ≥ 2k − 1 nodes; empty if there is none."""
    with Call(node_count, edges, Problem(Fraction(1), at_least=at_least), effort, False) as call:
        state = call.run(lib.iqc_solve_plex, k)
        return np.sort(copy_array(state.best, state.lower))


class Call:
    """Owns a handle, and everything that the core points to while it runs."""

    def __init__(
        self,
        node_count: int,
        edges: Nodes,
        problem: Problem,
        effort: Effort,
        record: bool,
        layering: Layering | None = None,
    ) -> None:
        self.edges = np.ascontiguousarray(edges, np.int32).reshape(-1, 2)
        watched = record or effort.on_progress is not None or effort.pacer is not None
        self.recorder = Recorder(node_count, problem, effort, layering) if watched else None
        self.status = lib.IQC_OK
        self.error: BaseException | None = None
        self._options = _options(problem, effort)
        self._options["record"] = watched
        if effort.pacer:
            self._options["breakpoints"] = ffi.from_buffer("int[]", effort.pacer.cell)
        if layering is not None:
            bits = np.ascontiguousarray(layering.bits, np.uint64)
            if bits.shape != (len(self.edges),) or layering.count < 1:
                _raise_for(lib.IQC_INVALID)
            self._options["edge_bits"] = ffi.from_buffer("uint64_t[]", bits)
            self._options |= {"networks": layering.count, "quorum": layering.at_least}
        self._include = ffi.new("int32_t[]", sorted(set(map(int, problem.include))))
        self._known = ffi.new("int32_t[]", sorted(set(map(int, problem.known))))
        self._edges = ffi.from_buffer("int32_t[]", self.edges)
        handle = ffi.new("iqc_solver **")
        _raise_for(lib.iqc_new(node_count, len(self.edges), self._edges, handle))
        self.handle = handle[0]
        self.watcher = Watcher(self.handle, effort, self.recorder, record)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        lib.iqc_free(self.handle)

    def run(self, function: Any, *arguments: Any) -> Any:
        """Returns the core's state."""
        user = ffi.new_handle(self)
        options = ffi.new("iqc_options *", self._options)
        options.include, options.include_count = self._include, len(self._include)
        options.known, options.known_count = self._known, len(self._known)
        options.poll, options.user = lib.on_poll, user
        self.status = function(self.handle, options, *arguments)
        if self.error:
            raise self.error
        _raise_for(self.status)
        return read_state(self.handle)


def keep_error(_kind: object, error: BaseException, traceback: Any) -> None:
    """Ctrl-C surfaces inside the callback. It stops the core and is raised again after it."""
    ffi.from_handle(traceback.tb_frame.f_locals["user"]).error = error


@ffi.def_extern(error=lib.IQC_STOP, onerror=keep_error)  # type: ignore[untyped-decorator]
def on_poll(user: Any) -> int:
    call: Call = ffi.from_handle(user)
    return call.watcher.poll()


def _options(problem: Problem, effort: Effort) -> dict[str, Any]:
    if problem.algorithm not in ALGORITHMS:
        choices = ", ".join(ALGORITHMS)
        raise InputError(f"There is no algorithm “{problem.algorithm}”; choose from {choices}.")
    if effort.threads is not None and effort.threads < 1:
        raise InputError(f"The number of threads must be at least 1, not {effort.threads}.")
    if effort.time_limit is not None and not effort.time_limit >= 0:
        raise InputError(f"The time limit must be 0 seconds or more, not {effort.time_limit}.")
    gamma = _fit_in_32_bits(problem.gamma)
    # To the core, zero means no limit.
    return {
        "gamma_numerator": gamma.numerator,
        "gamma_denominator": gamma.denominator,
        "algorithm": ALGORITHMS.index(problem.algorithm),
        "at_least": min(problem.at_least, _INT32_MAX),
        "at_most": 0 if problem.at_most is None else min(max(problem.at_most, 1), _INT32_MAX),
        "threads": min(effort.threads or processors(), _INT32_MAX),
        "kernel": kernels().index(effort.kernel) if effort.kernel else 0,
        "rules_off": sum(1 << list(RULES).index(rule) for rule in effort.rules_off),
        "time_limit": 0 if effort.time_limit is None else max(effort.time_limit, 1e-9),
        "work_limit": 0 if effort.work_limit is None else max(effort.work_limit * 1000, 1),
        "slice": effort.slice,
        "poll_interval": _POLL_SECONDS,
    }


def _fit_in_32_bits(gamma: Fraction) -> Fraction:
    """The least fraction ≥ γ with a 32-bit denominator: ⌈γ·x⌉ is the same for every 32-bit x."""
    nearest = gamma.limit_denominator(_INT32_MAX)
    if nearest >= gamma:
        return nearest
    a, b = nearest.numerator, nearest.denominator
    # Its successor c/d in the Farey sequence has b·c − a·d = 1, with d as large as fits.
    d = _INT32_MAX - (_INT32_MAX + pow(a, -1, b)) % b
    return Fraction((1 + a * d) // b, d)


def _raise_for(status: int) -> None:
    if status == lib.IQC_NO_MEMORY:
        raise MemoryError("There is not enough memory to search this network.")
    if status == lib.IQC_INVALID:
        raise ValueError("The solver was given edges, nodes or options that make no sense.")


def _rows_from(edges: Nodes, node_count: int, nodes: Nodes, in_order: bool) -> NDArray[np.intp]:
    """The edges whose lower end is one of these sorted nodes."""
    if not in_order:
        member = np.zeros(node_count, np.bool_)
        member[nodes] = True
        return np.flatnonzero(member.take(edges[:, 0]))
    starts = np.searchsorted(edges[:, 0], nodes)
    counts = np.searchsorted(edges[:, 0], nodes, "right") - starts
    shifts = np.repeat(starts - (np.cumsum(counts) - counts), counts)
    rows: NDArray[np.intp] = np.arange(len(shifts)) + shifts
    return rows


def edges_within(
    edges: Nodes, node_count: int, nodes: Nodes, *, in_order: bool
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The edges among these sorted nodes: their rows, and their ends as places in `nodes`."""
    rows = _rows_from(edges, node_count, nodes, in_order)
    firsts, seconds = edges.take(rows, axis=0).T
    places = nodes.searchsorted(seconds)
    inside = nodes.take(places, mode="clip") == seconds
    return rows[inside], np.array([nodes.searchsorted(firsts[inside]), places[inside]]).T


def _check(
    rows: NDArray[np.intp],
    inside: NDArray[np.intp],
    nodes: Nodes,
    upper: int,
    problem: Problem,
    layering: Layering | None = None,
) -> Nodes:
    """Holds the group against the definition, apart from the core. Returns its degrees."""
    partners = np.bincount(inside.ravel(), minlength=len(nodes))
    members = set(nodes.tolist())
    if len(nodes) and not (
        partners.min() >= partners_needed(problem.gamma, len(nodes))
        and len(members) == len(nodes) <= upper
        and members.issuperset(problem.include)
        and (
            layering is None
            or layering.of(rows).dense(inside, len(nodes), problem.gamma).sum() >= layering.at_least
        )
    ):
        raise RuntimeError("The solver returned a group that fails the definition.")
    return partners.astype(np.int32)

"""Which modules did my experiment hit?"""

from threading import Event

from iterqc._analysis.hit_test import HitModule, ranked_by_hits
from iterqc._analysis.modules import DEFAULT_MIN_SIZE, modules
from iterqc._model.errors import InputError
from iterqc._model.gamma import DEFAULT_GAMMA, GammaLike
from iterqc._model.measured import Measured
from iterqc._model.network import Network


def hit_modules(
    network: Network,
    gamma: GammaLike = DEFAULT_GAMMA,
    *,
    min_size: int = DEFAULT_MIN_SIZE,
    preset: str | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    stop: Event | None = None,
) -> list[HitModule]:
    """List the modules of the whole network, and rank them by the hits that they hold.

    The smallest p comes first. The background is the measured genes in the network, or all its
    nodes if the table lists only hits. The other arguments are as for `modules`.

    Args:
        network: One that holds hits, from `read` with `genes`.
    """
    measured = whole_of(network)
    found = modules(
        measured.network,
        gamma,
        min_size=min_size,
        preset=preset,
        time_limit=time_limit,
        threads=threads,
        stop=stop,
    )
    return list(ranked_by_hits(found.groups, measured).values())


def whole_of(network: Network) -> Measured:
    """The network that these hits were chosen from, with what the experiment says of it."""
    if not isinstance(network, Network) or network.whole is None or network.hits is None:
        raise InputError(
            "This needs an experiment’s hits. Give a gene table: --genes on the command line, or "
            "genes= to iterqc.read."
        )
    return Measured(network.whole, network.hits)

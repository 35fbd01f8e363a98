"""The modules as they are presented: named, ranked, and with the lesser ones folded away."""

import numpy as np

from iterqc._analysis.context import Context
from iterqc._analysis.groups import Groups
from iterqc._analysis.naming import name_group
from iterqc._charts.style import NamedModule
from iterqc._model.network import Network
from iterqc._model.progress import Progress


def worth_drawing(
    found: Groups, network: Network, context: Context, progress: Progress
) -> list[NamedModule]:
    """The most notable first."""
    named = []
    for place, module in enumerate(found):
        progress.tick()
        name = name_group(network, module.indices, context).text
        named.append(NamedModule(place, np.array(module.indices, np.int32), name))
    return named

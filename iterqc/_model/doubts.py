"""What may be wrong with a network. It is said beside every answer about that network."""

import numpy as np

from iterqc._model.network import Network


def doubts(network: Network) -> list[str]:
    found, whole = list(network.account.warnings), network.uncut
    found += [f"{part.name}: {text}" for part in network.parts[::-1] for text in doubts(part)]
    if whole and whole.scores is not None and whole.min_score is None:
        low, high = np.nanmin(whole.scores), np.nanmax(whole.scores)
        if network.min_score is not None and network.min_score < low:
            found.append(
                f"The scores run from {low:.15g} to {high:.15g}, so the cut-off "
                f"{network.min_score:.15g} removes nothing that has a score."
            )
    return found + (network.hits.warnings if network.hits else [])

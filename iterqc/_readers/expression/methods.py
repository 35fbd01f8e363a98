"""Says exactly how a co-expression network was made, for its notes and for a paper's methods."""

import numpy as np

from iterqc._model.network import Network
from iterqc._readers.expression.genes import REPEATED, Profiles
from iterqc._readers.options import Options

_START = "Genes were joined by"


def describe(genes: Profiles, options: Options, *, ranks_again: bool) -> str:
    spearman = options.correlate == "spearman"
    what = "Spearman's rho (ties sharing their mean rank)" if spearman else "Pearson's r"
    scale = "log2(x + 1) of their values" if options.log else "their values"
    said = [f"{_START} {what} between {scale} in {genes.values.shape[1]:,} samples."]
    if missing := int(np.count_nonzero(np.isnan(genes.values))):
        once = "each gene was ranked once, among all its values"
        ranks = f"; {'ranks were taken among those' if ranks_again else once}" * spearman
        said.append(
            f"With {missing:,} of {genes.values.size:,} values missing, each pair was correlated "
            f"over the samples that both genes have, if at least {genes.least_shared:,}{ranks}."
        )
    if REPEATED in genes.left_out:
        said.append("Of genes with the same name, the one with the highest mean was used.")
    if "less variable" in genes.left_out:
        said.append(f"Only the {len(genes.names):,} genes with the highest variance were used.")
    return " ".join([*said, f"The table has {genes.account}"])


def coexpression_methods(network: Network) -> str:
    """What `describe` said when the network was made, which a project keeps among its notes."""
    return next((note for note in network.account.notes if note.startswith(_START)), "")

"""Find the provably largest γ-quasi-clique in a network.

The names in `__all__` are the public interface. Everything else may change.
"""

from iterqc._analysis.across import across, combine
from iterqc._analysis.batch import FileResult, FileResults, batch
from iterqc._analysis.chance import Chance, chance
from iterqc._analysis.change import Change
from iterqc._analysis.changes import Changes, changes
from iterqc._analysis.find import solve
from iterqc._analysis.hit_modules import hit_modules
from iterqc._analysis.hit_test import HitModule
from iterqc._analysis.maximal import maximal
from iterqc._analysis.maximal_groups import MaximalGroups
from iterqc._analysis.missing import MissingPair, MissingPairs, missing
from iterqc._analysis.modules import Modules, modules
from iterqc._analysis.question import Question, Scope
from iterqc._analysis.sweep import Sweep, sweep
from iterqc._analysis.ties import Ties, ties
from iterqc._enrich.enrichment import Enrichment, Term, enrich
from iterqc._export.export import export
from iterqc._model.errors import Cancelled, InputError
from iterqc._model.family import Family
from iterqc._model.network import Network
from iterqc._model.result import NodeSet, Result
from iterqc._model.table import Table
from iterqc._project.files import open_project
from iterqc._project.project import Project
from iterqc._readers.read import read
from iterqc._stringdb.download import download_string
from iterqc._study.study import Answer, Study
from iterqc._version import VERSION as __version__

__all__ = [
    "Answer",
    "Cancelled",
    "Chance",
    "Change",
    "Changes",
    "Enrichment",
    "Family",
    "FileResult",
    "FileResults",
    "HitModule",
    "InputError",
    "MaximalGroups",
    "MissingPair",
    "MissingPairs",
    "Modules",
    "Network",
    "NodeSet",
    "Project",
    "Question",
    "Result",
    "Scope",
    "Study",
    "Sweep",
    "Table",
    "Term",
    "Ties",
    "__version__",
    "across",
    "batch",
    "chance",
    "changes",
    "combine",
    "download_string",
    "enrich",
    "export",
    "hit_modules",
    "maximal",
    "missing",
    "modules",
    "open_project",
    "read",
    "solve",
    "sweep",
    "ties",
]

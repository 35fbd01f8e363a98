"""The analyses. The command line, the window, projects and exports each loop over this list."""

from iterqc._analysis.chance import ChanceQuestion
from iterqc._analysis.changes import ChangesQuestion
from iterqc._analysis.find import FindQuestion
from iterqc._analysis.maximal import MaximalQuestion
from iterqc._analysis.missing import MissingQuestion
from iterqc._analysis.modules import ModulesQuestion
from iterqc._analysis.question import Analysis
from iterqc._analysis.sweep import SweepQuestion
from iterqc._analysis.terms import TermsQuestion
from iterqc._analysis.ties import TiesQuestion

ANALYSES: list[Analysis] = [
    FindQuestion,
    ModulesQuestion,
    MaximalQuestion,
    TermsQuestion,
    SweepQuestion,
    TiesQuestion,
    MissingQuestion,
    ChanceQuestion,
    ChangesQuestion,
]
"""In the order of their pages, sections and sheets."""


def named(name: str) -> Analysis | None:
    return next((analysis for analysis in ANALYSES if analysis.name == name), None)

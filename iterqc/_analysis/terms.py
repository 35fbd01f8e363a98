"""What does it do? The terms that a group has more often than the network does."""

import math
from dataclasses import dataclass

from iterqc._analysis.context import Context
from iterqc._analysis.limits import Limits
from iterqc._analysis.question import Exhibit, Question
from iterqc._analysis.subject import Subject
from iterqc._charts.axis import Axis
from iterqc._charts.chart import Chart, Line, Mark, Note, Symbols
from iterqc._charts.shapes import Key
from iterqc._enrich.annotations import Annotations
from iterqc._enrich.enrichment import SIGNIFICANT, Enrichment, Term, background_of, terms_table
from iterqc._model.account import counted
from iterqc._model.errors import InputError
from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc._model.wording import SMALLEST_P, shortened, some_of

_MOST_DOTS = 15


@dataclass(frozen=True, kw_only=True)
class TermsQuestion(Question[Enrichment]):
    name = "enrich"
    title = "What does it do?"
    summary = "Find what the members of a group have in common"
    purpose = (
        "To see what the members have in common, choose a file that says what each gene does:\n"
        "gene sets (GMT), Gene Ontology annotations (GAF), SGD’s slim mapping, or STRING’s terms."
    )
    value_type = Enrichment
    automatic = True
    kept = False
    dense = False

    about: Subject
    annotations: Annotations

    @classmethod
    def narrow(cls, subject: Subject, network: Network) -> Subject:
        if not subject.group.size:
            raise InputError("There is no group to test.")
        return subject

    def run(self, network: Network, limits: Limits, progress: Progress) -> Enrichment:
        return background_of(network, self.annotations).test(self.about.group.indices)

    def sentence(self, value: Enrichment, network: Network) -> str:
        return terms_sentence(value, network)

    def exhibit(self, value: Enrichment, network: Network, context: Context) -> Exhibit:
        return terms_exhibit(value)


def terms_sentence(found: Enrichment, network: Network) -> str:
    count = sum(term.fdr <= SIGNIFICANT for term in found.terms)
    tested = (
        f"{f'{count:,}' if count else 'None'} of {counted(len(found.terms), 'terms')} "
        f"{'is' if count <= 1 else 'are'} enriched (FDR ≤ {SIGNIFICANT})."
    )
    matched = f"Names matched: {found.matched:,} of {found.group_size:,} in the group" + (
        f". The background is {found.background_name}."
        if network.whole
        else f", {found.background:,} of {network.node_count:,} in the network."
    )
    nothing = "No member has an annotation, so nothing could be tested."
    return " ".join((tested if found.matched else nothing, matched, *found.warnings))


def terms_exhibit(found: Enrichment) -> Exhibit:
    terms = [term for term in found.terms if term.hits]
    left_out = {"Not in the network": found.unknown, "No annotation": found.unannotated}
    remarks = [f"{why}: {some_of(names)}." for why, names in left_out.items() if names]
    charts = [_dot_plot(terms[:_MOST_DOTS])] if terms else []
    return Exhibit([terms_table(terms)], charts, [*remarks, *found.notes])


def _dot_plot(terms: list[Term]) -> Chart:
    threshold, rows = -math.log10(SIGNIFICANT), len(terms)
    xs = [abs(math.log10(max(term.fdr, SMALLEST_P))) for term in terms]
    keys = {True: Key("Enriched", "plex"), False: Key("Not enriched", "node")}
    marks: list[Mark] = [Line([threshold] * 2, [-0.5, rows - 0.5], "muted", 1, "dotted")]
    most = max(term.hits for term in terms)
    for row, (term, x) in enumerate(zip(terms, xs, strict=True)):
        scale = 1.8 * max(math.sqrt(term.hits / most), 0.3)
        count = f"{term.hits:,} of {term.term_size:,}"
        marks += [
            Line([0, x], [row, row], "line", 1),
            Symbols(x, row, keys[term.fdr <= SIGNIFICANT], scale),
            Note(x, row, count, "muted", (1, 0), gap=4.5 * scale + 5),
        ]
    names = [shortened(term.name, 64) for term in terms]
    used = dict.fromkeys(keys[term.fdr <= SIGNIFICANT] for term in terms)
    return Chart(
        "Enriched terms",
        Axis(
            "−log₁₀ FDR",
            0,
            max(threshold, *xs),
            finest=0.5,
            spell="{:g}".format,
            margins=(0.03, 0.3),
        ),
        Axis("", rows - 0.5, -0.5, margins=(0, 0), names=names),
        marks,
        [*used, Key(f"FDR = {SIGNIFICANT}", "muted", "dashes")],
        "Further right is less likely to be chance. A dot’s area shows how many members have the "
        "term; “7 of 9” means 7 members, of 9 in the background.",
        ([math.nan] * rows, range(rows)),
        (400, 24 * rows),
    )

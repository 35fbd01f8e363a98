"""Drives the window at random. No answer is lost, and each is true of the question it names.

The oracle shares nothing with the session: it notes the settings for itself, cuts the network
anew, and calls the library's plain functions.
"""

import os
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from random import Random

from hypothesis import Phase, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)
from openpyxl import load_workbook

import iterqc
from iterqc._analysis.chance import ChanceQuestion
from iterqc._analysis.find import FindQuestion
from iterqc._analysis.maximal import MaximalQuestion
from iterqc._analysis.missing import MissingQuestion
from iterqc._analysis.modules import ModulesQuestion
from iterqc._analysis.sweep import SweepQuestion
from iterqc._analysis.ties import TiesQuestion
from iterqc._model.hits import Hits
from iterqc._model.measured import among
from iterqc._model.progress import Progress
from iterqc._readers.genes.matching import match_genes
from iterqc._readers.genes.table import read_gene_table
from support.graphs import random_graph
from support.gui import idle
from support.report import Report
from support.small_networks import is_group

ANALYSES = [
    FindQuestion,
    ModulesQuestion,
    MaximalQuestion,
    SweepQuestion,
    TiesQuestion,
    ChanceQuestion,
    MissingQuestion,
]
CUTOFFS = [None, 2.0, 3.0, 6.0]
GAMMAS = [Fraction(3, 5), Fraction(3, 4), Fraction(1)]
SHUFFLES = 3


@cache
def cut(cutoff):
    """At 2 only edges go, so positions stay as they were. At 6 nodes go too."""
    edges, chance = random_graph(22, 0.3, 5, 2), Random(5)
    scores = [chance.randint(1, 7) for _ in edges]
    pairs = [(f"G{u}", f"G{v}") for u, v in edges]
    return iterqc.Network.from_edges(pairs, scores, name="Random").with_min_score(cutoff)


@cache
def p_values():
    chance = Random(8)
    return {node: chance.random() for node in cut(None).ids}


def graph_of(scope):
    """Among hits, it is cut out by hand."""
    network = cut(scope.min_score)
    if scope.hits is None:
        return network
    limit = scope.hits.rule[0].number
    return network.subnetwork(at for at, v in enumerate(network.ids) if p_values()[v] < limit)


def fresh(question):
    network = graph_of(question.scope)
    match question:
        case FindQuestion():
            return iterqc.solve(network, question.gamma, include=question.include.members)
        case ModulesQuestion():
            return iterqc.modules(network, question.gamma, preset=question.preset)
        case MaximalQuestion():
            return iterqc.maximal(network, question.gamma, include=question.include.members)
        case SweepQuestion():
            return iterqc.sweep(network, include=question.include.members)
        case MissingQuestion():
            return iterqc.missing(network, question.about.group)
        case TiesQuestion():
            group, gone = question.about.group, set(question.about.taken.tolist())
            rest = network.subnetwork(set(range(network.node_count)) - gone)
            return iterqc.ties(rest, group.gamma, include=group.include)
    about = question.about
    if question.scope.hits:
        network = among(cut(question.scope.min_score), question.scope.hits)
    return iterqc.chance(network, about.gamma, include=about.include.members, shuffles=SHUFFLES)


def check(answer):
    question, value, expected = answer.question, answer.value, fresh(answer.question)
    network = graph_of(question.scope)
    assert all(is_group(network, group) for group in question.groups(value))
    if not answer.complete or (question.regarding and question.regarding.caveat):
        if isinstance(question, FindQuestion):
            assert value.size <= expected.size <= value.upper_bound
            assert answer.sentence.startswith("Not proven")
    elif isinstance(question, TiesQuestion):
        assert value.group.members == question.about.group.members
        assert value.in_every.members == expected.in_every.members
        assert value.in_some.members == expected.in_some.members
    elif isinstance(question, ChanceQuestion):
        assert (value.size, value.sizes) == (question.about.size, expected.sizes)
    else:
        assert value == expected


class Work(RuleBasedStateMachine):
    def __init__(self, window, folder):
        super().__init__()
        self.window, self.session, self.folder = window, window.session, folder
        self.session.open(cut(None), gamma="0.75")
        self.set_preset(None)
        self.session.set_option(ChanceQuestion, "shuffles", SHUFFLES)
        rows = "".join(f"{gene},{p}\n" for gene, p in p_values().items())
        (folder / "genes.csv").write_text(f"gene,padj\n{rows}")
        self.genes = match_genes(read_gene_table(folder / "genes.csv", Progress()), cut(None))
        self.session.work.eager = False
        self.kept, self.checked, self.deleted = set(), set(), set()
        self.session.work.landed.connect(self.note)
        self.reopen()

    def teardown(self):
        self.session.work.landed.disconnect(self.note)

    def note(self, answer, _):
        if answer.question.kept:
            self.kept.add((answer.question, answer.sentence))

    def page(self, analysis):
        return self.window.analyses.page(analysis)

    @rule(cutoff=st.sampled_from(CUTOFFS))
    def set_cutoff(self, cutoff):
        self.session.set_cutoff(cutoff)
        assert self.session.network.min_score == cutoff

    @rule(limit=st.sampled_from([0.6, 0.85]), only=st.sampled_from([True, True, False]))
    def set_hits(self, limit, only):
        self.session.set_hits(Hits.of(self.genes, [f"padj<{limit}"]), among=only)

    @rule(eager=st.booleans())
    def let_it_ask_by_itself(self, eager):
        self.session.work.eager = eager

    @rule(
        way=st.lists(
            st.tuples(st.sampled_from(GAMMAS), st.sampled_from(CUTOFFS), st.booleans()),
            min_size=1,
            max_size=3,
        )
    )
    def drag(self, way):
        """Whatever is new afterwards answers the settings at rest."""
        idle()
        session, autopilot, before = self.session, self.window.autopilot, self.session.study.answers
        kept = set(self.kept)
        for gamma, cutoff, wait in way:
            change = partial(lambda g, c, s: replace(s.with_cutoff(c), gamma=g), gamma, cutoff)
            autopilot.drag(change)
            if wait:
                idle()
        autopilot.rest(change)
        idle()
        assert (session.settings.gamma, session.network.min_score) == (gamma, cutoff)
        for answer in set(session.study.answers) - set(before):
            assert answer.question == session.focus.question(type(answer.question))
            kept.add((answer.question, answer.sentence))
        self.kept = kept

    @rule(gamma=st.sampled_from(GAMMAS))
    def set_gamma(self, gamma):
        self.session.set_gamma(gamma)

    @rule(ids=st.sampled_from([(), (), ("G3",), ("G7", "G12")]))
    def set_include(self, ids):
        self.session.set_include(ids)

    @rule(preset=st.sampled_from([None, None, "complexes"]))
    def set_preset(self, preset):
        self.session.set_option(ModulesQuestion, "preset", preset)

    @rule(
        analysis=st.sampled_from([FindQuestion, ModulesQuestion, *ANALYSES]),
        then=st.sampled_from(["wait", "wait", "stop", "other cut-off", "other γ"]),
    )
    def ask(self, analysis, then):
        """An answer lands only in `idle`, so the change always comes while it is being sought."""
        self.session.find() if analysis is FindQuestion else self.page(analysis).start()
        now = self.session.settings
        if then == "stop":
            self.session.work.stop()
        elif then == "other cut-off":
            self.set_cutoff(CUTOFFS[CUTOFFS.index(now.scope.min_score) - 1])
        elif then == "other γ":
            self.set_gamma(GAMMAS[now.gamma == GAMMAS[0]])
        idle()

    @rule(
        analysis=st.sampled_from(
            [ModulesQuestion, ModulesQuestion, MaximalQuestion, SweepQuestion]
        ),
        at=st.sampled_from([1, 2, 0, 3]),
        further=st.sampled_from([TiesQuestion, ChanceQuestion, MissingQuestion, None]),
    )
    def show(self, analysis, at, further):
        """One of a list's groups, and perhaps a further question about it."""
        page = self.page(analysis)
        if not page.answer:
            self.ask(analysis, "wait")
        groups = page.answer.question.groups(page.answer.value) if page.answer else ()
        if at < len(groups):
            (page.view.row_chosen if analysis is SweepQuestion else page.cards.chosen).emit(at)
            assert self.session.result.members == groups[at].members
            if further:
                self.ask(further, "wait")

    @rule()
    def go_back_to_the_largest(self):
        self.session.show(None)

    @precondition(lambda self: self.session.study.answers)
    @rule(at=st.integers(0, 50), delete=st.sampled_from([False, False, True]))
    def use_the_list(self, at, delete):
        answers = self.session.study.answers
        answer = answers[at % len(answers)]
        if delete:
            self.deleted.add((answer.question, answer.sentence))
            self.session.delete(answer)
        else:
            self.session.recall(answer)
            assert self.session.answer(type(answer.question)) is answer
            assert self.session.question(type(answer.question)) == answer.question

    @rule(back=st.booleans())
    def undo_or_redo(self, back):
        before, possible = self.session.settings, self.session.timeline.at(-1 if back else 1)
        there, home = (self.session.undo, self.session.redo)[:: 1 if back else -1]
        there()
        if possible:
            home()
            assert self.session.settings == before
            there()

    @rule()
    def reopen(self):
        def state():
            session = self.session
            answers = [(a.question, a.sentence, a.value) for a in session.study.answers]
            in_view = [session.study.answers.index(a) for a in session.focus.in_view()]
            return session.settings, session.subject, answers, in_view

        idle()
        before, study = state(), self.session.study
        eager, self.session.work.eager = self.session.work.eager, False
        self.window.projects.save_to(self.folder / "p.iqc")
        idle()
        self.window.opener.open(self.folder / "p.iqc")
        idle()
        assert self.session.study is not study, self.window.message.text()
        assert state() == before
        self.session.work.eager = eager

    @rule()
    def export(self):
        idle()
        for name in ("r.html", "t.xlsx"):
            self.window.saver.export_all(self.folder / name)
        idle()
        report, book = Report(self.folder / "r.html"), load_workbook(self.folder / "t.xlsx")
        for answer in filter(None, map(self.session.answer, ANALYSES)):
            section = report.sections[answer.question.title]
            assert answer.sentence in section and answer.question.terms[1:] in section
        if self.session.result:
            assert {row[0] for row in list(book.worksheets[0].values)[1:]} == self.names_in_view()

    def names_in_view(self):
        subject = self.session.subject
        return set((subject.family.nodes if subject.family else subject.group).labels)

    @invariant()
    def no_answer_is_lost(self):
        held = {(answer.question, answer.sentence) for answer in self.session.study.answers}
        assert self.kept - self.deleted <= held <= self.kept

    @invariant()
    def each_answer_is_that_of_its_question(self):
        in_view = filter(None, map(self.session.answer, ANALYSES))
        for answer in {*self.session.study.answers, *in_view} - self.checked:
            check(answer)
            self.checked.add(answer)

    @invariant()
    def what_is_shown_is_what_was_asked_or_says_that_it_is_not(self):
        session, panel, now = self.session, self.window.result_panel, self.session.settings
        network = graph_of(now.scope)
        assert session.network.ids == network.ids
        assert (session.network.edges == network.edges).all()
        if group := session.result:
            assert is_group(network, group)
            assert {row[0] for row in panel.table.rows} == self.names_in_view()
        if panel.status.text().startswith("Proven largest"):
            assert group.members == iterqc.solve(network, now.gamma, include=now.include).members
        for analysis in ANALYSES[1:]:
            page, asked = self.page(analysis), session.focus.question(analysis)
            assert page.answer is session.answer(analysis)
            if page.answer is None:
                assert not any(a.question == asked for a in session.study.answers)
                continue
            question, status = page.answer.question, page.bar.status.text()
            assert question.scope == now.scope and page.answer.sentence in status
            assert question == asked or question.terms in status
            if about := question.regarding:
                about = getattr(about, "group", about)
                assert (about.size, about.gamma) == (group.size, group.gamma)
                assert getattr(about, "members", group.members) == group.members


def test_any_sequence(window, eager, tmp_path):
    assert cut(2.0).ids == cut(None).ids != cut(6.0).ids
    rounds = int(os.environ.get("ITERQC_TEST_ROUNDS", 20))
    machine = seed(10)(lambda: Work(window, tmp_path))
    # Shrinking a failure through the real window would take minutes.
    effort = settings(max_examples=rounds, stateful_step_count=40, phases=[Phase.generate])
    run_state_machine_as_test(machine, settings=effort)

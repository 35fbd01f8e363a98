from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

import iterqc
from iterqc._analysis.chance import ChanceQuestion
from iterqc._analysis.ties import TiesQuestion
from iterqc._model.progress import Progress
from iterqc._project.files import write_project
from iterqc.gui.self_test.waiting import wait_until
from support.findings import SECOND, awkward_file, awkward_terms
from support.gui import action, click, idle, visit
from support.runs import random_network

TITLE = "What does it do?"
KEPT = Path(__file__).parents[2] / "project" / "version-1.iqc"
Button = QMessageBox.StandardButton


def answering(window, button, act):
    """What `act` returns, and the question that it raised."""
    asked = []

    def answer():
        if isinstance(box := QApplication.activeModalWidget(), QMessageBox):
            asked.append(box.text())
            click(box.button(button))

    window.opener.guards[:] = [window.projects.may_discard]
    QTimer.singleShot(0, answer)
    outcome = act()
    QApplication.processEvents()
    return outcome, "".join(asked)


def close_answering(window, button):
    """Whether the window closed, and whether it asked."""
    closed, question = answering(window, button, window.close)
    idle()
    return closed, bool(question)


@pytest.mark.parametrize("way", ["quit", "open"])
def test_a_search_is_not_dropped_without_a_question(window, way, pick, tmp_path):
    session, path = window.session, pick(tmp_path / "work.iqc")
    session.open(random_network(600, 0.45, seed=1), gamma="0.6")
    session.find()
    wait_until(lambda: len(session.members) > 1)
    leave = window.close if way == "quit" else lambda: window.opener.open(KEPT)
    assert "still running" in answering(window, Button.Cancel, leave)[1]
    assert window.isVisible() and session.running and not session.work.attempts[0].stopped
    found = len(session.members)
    answering(window, Button.Save, leave)
    idle()
    kept = iterqc.open_project(path).result
    assert kept.size >= found and not kept.proven
    assert session.path == KEPT if way == "open" else not window.isVisible()


def test_the_kept_project_opens_whole_and_unchanged(window):
    window.opener.open(KEPT)
    idle()
    session = window.session
    assert (session.network.min_score, session.settings.include, session.source.edge_count) == (
        0.4,
        ("SEPT2",),
        35,
    )
    assert (set(session.result.members), session.subject.title) == (set(SECOND), "Module 2 of 2")
    assert np.array_equal(session.positions, iterqc.open_project(KEPT).positions)
    assert [index.row() for index in visit(window, "Modules").cards.selectedIndexes()] == [1]
    assert len(visit(window, "Which γ?").view.table.rows) == 3
    assert visit(window, TITLE).view.table.rows[0][0] == "square"
    assert session.answer(TiesQuestion) is session.answer(ChanceQuestion) is None
    session.show(None)
    assert session.answer(TiesQuestion).value.unique and session.trace
    assert session.answer(ChanceQuestion).value.shuffles == 4
    assert window.result_panel.status.text() == "Proven largest around SEPT2, and the only one"
    assert not window.message.text()
    assert close_answering(window, Button.Cancel) == (True, False)


def test_save_then_change_then_save_again(lab, pick, tmp_path):
    visit(lab, TITLE).open(awkward_terms(tmp_path))
    idle()
    assert lab.isWindowModified()
    path = pick(tmp_path / "work.iqc")
    action(lab, "Save project").trigger()
    idle()
    assert not lab.isWindowModified() and lab.windowTitle().startswith("work.iqc")
    pick(None)
    lab.session.set_gamma("0.9")
    assert lab.isWindowModified()
    action(lab, "Save project").trigger()
    lab.session.set_gamma("0.6")
    idle()
    assert lab.isWindowModified(), "a change made during the save is not in the file"
    project = iterqc.open_project(path)
    assert (float(project.gamma), project.result) == (0.9, lab.session.result)
    assert project.study.annotations.source.name == "terms.gmt"
    lab.pages.open("Modules")
    lab.opener.open(path)
    idle()
    assert (lab.pages.current, float(lab.session.settings.gamma)) == (TITLE, 0.9)


def test_a_network_that_was_only_opened_closes_without_a_question(window, tmp_path):
    window.session.open(iterqc.read(awkward_file(tmp_path)))
    idle()
    assert close_answering(window, Button.Cancel) == (True, False)


def test_cancel_keeps_the_work_and_discard_drops_it(lab):
    assert lab.projects.unsaved
    assert close_answering(lab, Button.Cancel) == (False, True)
    assert close_answering(lab, Button.Discard) == (True, True)


def test_closing_waits_for_the_save_and_stays_open_if_it_fails(lab, pick, tmp_path):
    pick(None)
    assert close_answering(lab, Button.Save) == (False, True)
    pick(tmp_path / "absent" / "work.iqc")
    assert close_answering(lab, Button.Save) == (False, True)
    assert "folder does not exist" in lab.message.text()
    path = pick(tmp_path / "work.iqc")
    assert close_answering(lab, Button.Save) == (True, True)
    assert iterqc.open_project(path).result.size == 6


def test_a_damaged_project_leaves_the_open_work(lab, tmp_path):
    (tmp_path / "cut.iqc").write_bytes(KEPT.read_bytes()[:-200])
    before = lab.session.result
    lab.opener.open(tmp_path / "cut.iqc")
    idle()
    assert "damaged" in lab.message.text()
    assert lab.session.result == before and lab.projects.unsaved


def test_what_only_another_release_understands_is_saved_again(window, tmp_path):
    path, unread = tmp_path / "odd.iqc", {"future": [1]}
    write_project(path, replace(iterqc.open_project(KEPT), unread=unread), Progress())
    window.opener.open(path)
    idle()
    window.session.set_gamma(1)
    action(window, "Save project").trigger()
    idle()
    project = iterqc.open_project(path)
    assert (project.unread, project.gamma) == (unread, 1)


def test_a_script_s_project_keeps_what_its_group_had_to_include(window, tmp_path):
    network = iterqc.read(awkward_file(tmp_path))
    iterqc.export(tmp_path / "p.iqc", network, iterqc.solve(network, include=["W"]))
    window.opener.open(tmp_path / "p.iqc")
    idle()
    assert window.result_panel.status.text() == "Proven largest around W"


@pytest.mark.parametrize(
    ("entry", "name", "sign"),
    [
        ("Export report", "r.html", b"<title>Network<"),
        ("Export all tables for Excel", "t.xlsx", b"xl/worksheets/sheet9.xml"),
        ("Export for Cytoscape", "n.cx2", b'"modules":[2]'),
    ],
)
def test_the_export_menu(window, pick, tmp_path, entry, name, sign):
    window.opener.open(KEPT)
    idle()
    window.session.show(None)
    path = pick(tmp_path / name)
    action(window, entry).trigger()
    idle()
    assert sign in path.read_bytes()

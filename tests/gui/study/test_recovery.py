"""Unsaved work survives the end of its process."""

import subprocess
import sys

import pytest

import iterqc
from iterqc.gui.self_test.waiting import wait_until
from iterqc.gui.system import folders
from support.data import ROOT
from support.gui import click, find, idle

WORK = """
import os, sys
from PySide6.QtWidgets import QApplication
application = QApplication([])
from iterqc.gui.self_test.waiting import wait_until
from iterqc.gui.system.folders import settings_folder
from iterqc.gui.window import MainWindow
from support.gui import find, idle, run_page, two_complexes

window = MainWindow()
window.show()
window.session.work.eager = False
window.session.open(two_complexes().with_min_score(0.5))
find(window)
run_page(window, "Modules")
window.session.rename(window.session.study.answers[0], "ring")
wait_until(lambda: any(b'"ring"' in f.read_bytes() for f in settings_folder().rglob("study.json")))
idle()
print("kept", flush=True)
sys.stdin.read()
"""


@pytest.fixture
def other():
    """Another IterQC, still running, with two unsaved answers."""
    command = [
        sys.executable,
        "-P",
        "-c",
        f"import sys; sys.path.append({str(ROOT / 'tests')!r}){WORK}",
    ]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.stdout.readline().strip() == b"kept"
        yield process
        process.kill()


@pytest.fixture
def killed(other):
    other.kill()
    other.wait()


def copies():
    return list(folders.settings_folder().glob("recovery/*/about.json"))


def test_the_next_start_offers_it_back_until_it_is_saved(killed, window, tmp_path):
    assert (
        "“Two complexes”" in window.recovery_bar.text()
        and "2 answers" in window.recovery_bar.text()
    )
    (left,) = copies()
    click(window.recovery_bar.restore)
    idle()
    session = window.session
    assert [answer.name for answer in session.study.answers] == ["ring", ""]
    assert (session.network.min_score, session.result.size, len(session.style.modules)) == (
        0.5,
        6,
        2,
    )
    assert session.trace and window.projects.unsaved and not window.recovery_bar.isVisible()
    wait_until(lambda: not left.exists())
    assert len(copies()) == 1, "a second crash would lose it"
    window.projects.save_to(tmp_path / "p.iqc")
    wait_until(lambda: not copies())
    assert len(iterqc.open_project(tmp_path / "p.iqc").study.answers) == 2


def test_an_offer_that_is_ignored_stays_and_one_that_is_discarded_goes(killed, window):
    window.recovery.close()
    window.recovery.look()
    click(window.recovery_bar.discard)
    assert not copies() and not window.recovery_bar.isVisible()


def test_the_work_of_a_running_window_is_left_alone(other, window):
    assert not window.recovery_bar.isVisible()
    window.close()
    assert len(copies()) == 1


def test_a_damaged_copy_gets_a_message_and_is_kept(killed, window):
    (copies()[0].parent / "network.json").write_text("{")
    click(window.recovery_bar.restore)
    idle()
    assert "damaged" in window.message.text() and copies() and not window.session.is_open


def test_closing_in_good_order_leaves_nothing(solved):
    wait_until(copies)
    solved.close()
    assert not copies()


@pytest.fixture
def unwritable(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv(folders.OVERRIDE, str(tmp_path / "file/below"))


def test_if_no_copy_can_be_written_the_user_is_told(unwritable, opened):
    find(opened)
    wait_until(lambda: "would not survive a crash" in opened.message.text())
    assert opened.session.result.size == 6

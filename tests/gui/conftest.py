import gc

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, QTimer

from iterqc.gui import tasks
from iterqc.gui.widgets.theme import theme
from iterqc.gui.window import MainWindow
from support.gui import find, idle, two_complexes


@pytest.fixture
def window(qtbot):
    """The whole window, empty. Fails the test if a thread or a repeating timer outlives it.

    It asks nothing by itself, as on a network where every search is slow. `eager` undoes that.
    """
    window = MainWindow()
    window.session.work.eager = False
    window.opener.guards.clear()  # The question about unsaved work would wait for an answer.
    window.resize(1366, 740)
    with qtbot.waitActive(window):
        window.show()
        window.activateWindow()
    yield window
    window.opener.guards.clear()
    window.close()
    threads_ended = tasks.idle()
    ticking = [t for t in window.findChildren(QTimer) if t.isActive() and not t.isSingleShot()]
    window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    theme.set_mode("system")
    gc.collect(1)
    assert threads_ended, "a thread outlived the window"
    assert not ticking, "a timer outlived the window"


@pytest.fixture
def opened(window):
    """With `support.gui.two_complexes` open."""
    window.session.open(two_complexes())
    idle()
    return window


@pytest.fixture
def solved(opened):
    """And solved at γ = 0.75: A to F."""
    find(opened)
    return opened


@pytest.fixture
def pick(window, monkeypatch):
    """`pick(path)` is what the next file dialogs answer."""

    def pick(path):
        monkeypatch.setattr(window.opener, "ask_open", lambda *_: path)
        monkeypatch.setattr(window.opener, "ask_open_several", lambda *_: [path] * bool(path))
        monkeypatch.setattr(window.opener, "ask_save", lambda *_: path)
        return path

    return pick


@pytest.fixture
def eager(window, monkeypatch):
    """As it ships, but with every search counted as quick, however busy the machine is."""
    for name in ("work.QUICK_SECONDS", "autopilot.QUICK_SECONDS", "autopilot.LIVE_SECONDS"):
        monkeypatch.setattr(f"iterqc.gui.{name}", 1000)
    window.session.work.eager = True

import pytest

from iterqc._analysis.find import FindQuestion
from support.gui import find, idle
from support.runs import random_network


@pytest.fixture
def debugger(window):
    """On a finished run of several iterations, at rest on its last step."""
    window.session.open(random_network(30, 0.3, seed=2, clumps=1))
    window.session.set_option(FindQuestion, "algorithm", "no-preprocessing")
    idle()
    find(window)
    debugger = window.debugger
    debugger.playback.to_last()
    assert debugger.playback.last >= 4
    return debugger


@pytest.fixture(autouse=True)
def _page_open(window):
    window.pages.open("How it was found")

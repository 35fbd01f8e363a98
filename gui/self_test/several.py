"""The journey from several networks to what changes between them."""

from pathlib import Path

from iterqc._analysis.changes import ChangesQuestion
from iterqc.gui.files.examples import WORMS, open_example
from iterqc.gui.files.saving import write_figure
from iterqc.gui.self_test.main_job import require, run_page
from iterqc.gui.self_test.waiting import wait_idle
from iterqc.gui.window import MainWindow


def several_networks(window: MainWindow, folder: Path) -> None:
    open_example(window.opener, window.session, WORMS)
    wait_idle()
    window.settings.find_button.click()
    wait_idle()
    group = window.session.result
    require(group and group.proven and group.dense == (True,) * 8, f"in eight worms: {group}")
    run_page(window, ChangesQuestion)
    for name in ("Group", "Modules across networks"):
        if (figure := window.saver.figure(name)) is None:
            raise AssertionError(f"no {name} figure")
        write_figure(figure, folder / "figure.svg")

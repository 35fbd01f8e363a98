"""The journey from a gene table to named modules."""

from pathlib import Path

from iterqc._analysis.modules import ModulesQuestion
from iterqc.gui.files.examples import INVENTED, open_example
from iterqc.gui.self_test.main_job import require
from iterqc.gui.self_test.waiting import wait_idle
from iterqc.gui.window import MainWindow


def gene_table(window: MainWindow, folder: Path) -> None:
    session = window.session
    window.opener.guards.clear()
    open_example(window.opener, session, INVENTED, window.tables.take)
    wait_idle()
    require(session.network.hits and session.result, f"no group of hits: {window.message.text()}")
    require(session.stylist.name and session.stylist.name.term, "the group has no term")
    require(window.saver.figure("Volcano plot"), "the volcano plot")
    window.analyses.page(ModulesQuestion).start()
    wait_idle()
    names = [module.name for module in session.style.modules]
    require(session.style.column and "20S proteasome" in " ".join(names), f"modules: {names}")

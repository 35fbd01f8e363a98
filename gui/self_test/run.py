"""`iterqc-gui --self-test`: the real window, on a real example, from Find to the last export."""

import sys
import traceback
from pathlib import Path
from tempfile import TemporaryDirectory

from iterqc.gui.self_test import experiment, files, installation, main_job, readers, several
from iterqc.gui.window import MainWindow

CHECKS = [
    *(main_job.answer, main_job.views, main_job.subproblem),
    *(main_job.every_analysis, main_job.figures),
    *(installation.every_module, installation.vector_kernel, installation.help_and_icon),
    *(readers.every_reader, files.saved_run, files.animation, files.enrichment),
    *(files.every_export, files.project_round_trip, files.certificates, experiment.gene_table),
    several.several_networks,
]
"""Each is called with the window and an empty folder, and raises on failure.

The real example is open and solved when a check begins.
"""


def run(window: MainWindow) -> int:
    """Print a line for each check. Returns the exit status."""
    errors: list[BaseException] = []
    sys.excepthook = lambda kind, error, trace: errors.append(error)
    window.opener.guards.clear()
    failures = 0
    for check in CHECKS:
        try:
            main_job.solve_example(window)
            with TemporaryDirectory() as folder:
                check(window, Path(folder))
        except Exception as error:
            errors.append(error)
        print("FAILED" if errors else "ok", check.__name__, flush=True)
        failures += bool(errors)
        while errors:
            traceback.print_exception(errors.pop(0))
    window.close()
    return 1 if failures else 0

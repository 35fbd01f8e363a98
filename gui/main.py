"""`iterqc-gui [FILE] [--example] [--find] [--self-test]`"""

import argparse
import sys
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from iterqc._version import VERSION
from iterqc.gui.files.examples import REAL, open_example
from iterqc.gui.files.opening import Opener
from iterqc.gui.self_test import run as self_test
from iterqc.gui.system.interpreter import favour_this_thread
from iterqc.gui.window import MainWindow


def main(arguments: Sequence[str] | None = None) -> int:
    given = sys.argv[1:] if arguments is None else list(arguments)
    # Qt takes out its own arguments, such as -platform.
    application = QApplication([sys.argv[0], *given])
    application.setApplicationName("IterQC")
    args = _parser().parse_args(application.arguments()[1:])
    window = start(application)
    if args.self_test:
        return self_test.run(window)
    if args.find:
        # The example's answer is not the user's work, so closing does not ask about it.
        find = partial(window.session.find, automatic=not args.file)
        later = partial(QTimer.singleShot, 0, window, find)
        window.session.source_changed.connect(later, Qt.ConnectionType.SingleShotConnection)
    if args.file:
        window.opener.open(args.file)
    elif args.example:
        open_example(window.opener, window.session, REAL)
    return application.exec()


def start(application: QApplication) -> MainWindow:
    window = MainWindow()
    application.setDesktopFileName("iterqc")
    # The filter sees every event of the application, which costs time: only where it is needed.
    if sys.platform == "darwin":
        application.installEventFilter(FinderRequests(window.opener))
    favour_this_thread(application)
    window.show()
    # Build the heaviest page while idle, so that opening it does not hold up the window.
    QTimer.singleShot(0, window, lambda: window.pages.page(window.pages.titles[0]))
    return window


class FinderRequests(QObject):
    """macOS sends a double-clicked file as an event. Other systems put it on the command line."""

    def __init__(self, opener: Opener) -> None:
        super().__init__(opener)
        self._opener = opener

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not (isinstance(event, QFileOpenEvent) and (path := event.file())):
            return False
        QTimer.singleShot(0, self, lambda: self._opener.open(path))
        return True


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="iterqc-gui", description="Open the IterQC window.")
    parser.add_argument("file", nargs="?", metavar="FILE", help="a network, project or saved run")
    parser.add_argument("--example", action="store_true", help="open an example network")
    parser.add_argument(
        "--find", action="store_true", help="find the largest group; with no screen, print it"
    )
    parser.add_argument(
        "--self-test", action="store_true", help="solve an example, check all parts, exit 0 or 1"
    )
    parser.add_argument("--version", action="version", version=f"iterqc-gui {VERSION}")
    return parser

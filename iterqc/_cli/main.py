"""Parses the command line, runs a subcommand, and turns failures into a sentence and a status."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress

from iterqc._analysis.catalogue import ANALYSES
from iterqc._cli import analysis, batch, download, enrich, export, hit_modules, info, maximal, solve
from iterqc._cli.several import add_more_files, gather_files
from iterqc._cli.terminal import tell
from iterqc._model.errors import Cancelled, InputError
from iterqc._version import VERSION

_OWN_MODULE = {"solve": solve, "maximal": maximal, "enrich": enrich}
_BAD_INPUT = 1
_INTERRUPTED = 130


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="iterqc", description="Find the provably largest γ-quasi-clique in a network."
    )
    parser.add_argument("--version", action="version", version=f"IterQC {VERSION}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    info.register(subparsers)
    for each in ANALYSES:
        if each.name in _OWN_MODULE:
            _OWN_MODULE[each.name].register(subparsers)
        else:
            analysis.register(subparsers, each)
    add_more_files(subparsers.choices["changes"])
    for command in (hit_modules, batch, export, download):
        command.register(subparsers)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    _write_any_name()
    try:
        try:
            args = _parse(arguments)
            status: int = args.run(args)
        finally:
            if sys.stdout is not None:
                sys.stdout.flush()
    except InputError as error:
        return _fail(str(error), _BAD_INPUT)
    except MemoryError:
        return _fail("There is not enough memory for this network.", _BAD_INPUT)
    except (KeyboardInterrupt, Cancelled):
        return _fail("Interrupted. No unfinished file was written.", _INTERRUPTED)
    except OSError as error:
        # Python would try to flush again as it exits, and complain.
        with suppress(OSError, AttributeError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return 0  # The reader, such as `head`, has had enough.
        what = f"use “{error.filename}”" if error.filename else "write the output"
        return _fail(f"Could not {what}: {error.strerror or error}.", _BAD_INPUT)
    return status


def _parse(arguments: Sequence[str] | None) -> argparse.Namespace:
    parser = make_parser()
    args, left = parser.parse_known_args(arguments)
    if left := gather_files(args, left):
        parser.error(f"unrecognized arguments: {' '.join(left)}")
    return args


def _fail(message: str, status: int) -> int:
    with suppress(OSError):
        tell(f"iterqc: {message}")
    return status


def _write_any_name() -> None:
    """Names such as β-catenin must survive a pipe on Windows, or an ASCII locale."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")

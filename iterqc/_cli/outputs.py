"""Keeps a command from writing over its inputs, or over somebody's data."""

import argparse
import os
import re
import zipfile
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from iterqc._model.errors import InputError
from iterqc._model.progress import Progress
from iterqc._project.archive import SUFFIX, is_project
from iterqc._project.files import open_project
from iterqc._readers.options import Options
from iterqc._readers.preview import preview
from iterqc._readers.stream import first_bytes
from iterqc._readers.wording import EXPORTED
from iterqc._replay.saved_run import is_saved_run

_INPUTS = ("file", "names", "members", "annotations", "obo", "genes", "aliases")
_LOOKED_AT = 1 << 20
# How each export begins, in every release: the headings of a table that can come first, the
# methods of a file for Cytoscape, and the title of a report.
_OUR_EXPORT = re.compile(
    rb"\A(\xef\xbb\xbf)?\"?(Name\W+Id\W+Partners in the group|Module\W+Name\W+Id\W+Partners in"
    rb"|Term\W+Id\W+Category\W+Hits|\xce\xb3\W+Size\W+Proven|Name\W+Id\W+In this group"
    rb"|Group\W+Size\W+Members|Shuffle\W+Largest group found|Methods\"?\r?\n)"
    rb"|\A(<\?xml|\[\{\"CXVersion).*%b|IterQC report</title>" % EXPORTED.encode(),
    re.DOTALL,
)


def add_force(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--force", action="store_true", help="replace a file even if it is not an earlier export"
    )


def check_outputs(args: argparse.Namespace, outputs: Iterable[str]) -> None:
    inputs = [name for flag in _INPUTS if (name := getattr(args, flag, None))]
    inputs += getattr(args, "also", None) or ()
    for output in (Path(name) for name in outputs if Path(name).is_file()):
        if any(_same(output, name) for name in inputs):
            # A project written back only gains answers.
            if not (
                output.suffix.lower() == SUFFIX
                and _same(output, args.file)
                and is_project(first_bytes(output))
            ):
                raise InputError(f"“{output}” is a file being read. Give the output another name.")
        elif not args.force and (what := _precious(output)):
            raise InputError(
                f"“{output}” is {what}, and not an earlier export. Give the output another name, "
                "or add --force to replace it."
            )


def _same(output: Path, name: str) -> bool:
    """Also through links, and for standard input."""
    with suppress(OSError):
        return os.path.samestat(output.stat(), os.fstat(0) if name == "-" else Path(name).stat())
    return False


def _precious(path: Path) -> str:
    """What would be lost, in words; or "" if nothing would."""
    head = first_bytes(path, _LOOKED_AT)
    if is_project(head):
        with suppress(InputError):
            return "a project that the window saved" if open_project(path).window else ""
        return "a project that this release cannot open"
    if is_saved_run(head[:4096]) or _OUR_EXPORT.search(head) or _is_our_workbook(path):
        return ""
    if len(head) == _LOOKED_AT:
        return "a large file"
    found = preview(path, Options(), Progress())
    return (
        "a network or a table"
        if found.network or len(found.first_rows) > 1 or found.offers.get("sheet")
        else ""
    )


def _is_our_workbook(path: Path) -> bool:
    with suppress(OSError, KeyError, zipfile.BadZipFile), zipfile.ZipFile(path) as book:
        with book.open("xl/workbook.xml") as file:
            sheets = re.findall(rb'<sheet name="([^"]*)"', file.read(_LOOKED_AT))
        with book.open("xl/sharedStrings.xml") as file:
            words = file.read(64 * _LOOKED_AT)
        whole = sheets[-1:] == [b"Methods"] and EXPORTED.encode() in words
        return whole or (sheets == [b"Enrichment"] and b">Term size<" in words)
    return False

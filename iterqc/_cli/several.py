"""The flags that give a command several networks at once, and the reading of those."""

import argparse
import math
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from iterqc._analysis.across import named, united_as_given
from iterqc._model.errors import InputError
from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc._model.wording import some_of
from iterqc._project.archive import is_project
from iterqc._readers.experiment import renamed, with_aliases_at_hand
from iterqc._readers.options import OF_EXPRESSION, Options
from iterqc._readers.preview import preview
from iterqc._readers.read import folder_of
from iterqc._readers.stream import first_bytes

T = TypeVar("T")

_FLAGS = ("also", "split", "at_least", "cutoffs", "network_names")


def add_several(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("several networks at once").add_argument
    add("--also", metavar="FILE", action="append", help="another network; may be repeated")
    add("--split", metavar="COLUMN", help="make a network of each value in this column")
    add("--at-least", metavar="N", type=int, help="a group is dense in N of them (default: all)")
    add("--cutoffs", metavar="X,X", help="a cut-off for each, such as 700,none,0.5")
    add("--network-names", metavar="A,B", help="a name for each (default: their files' names)")


def add_more_files(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("more", metavar="FILE", nargs="*", help="the other networks")


def gather_files(args: argparse.Namespace, left: list[str]) -> list[str]:
    """argparse takes no more files after a flag, so they are gathered here. Returns the rest."""
    if "more" not in args or any(word.startswith("-") and word != "-" for word in left):
        return left
    if args.more or left or not is_project(first_bytes(args.file)):
        args.also = [*args.more, *left, *(args.also or ())]
    return []


def wants_several(args: argparse.Namespace) -> bool:
    return any(getattr(args, flag) is not None for flag in _FLAGS)


def read_several(args: argparse.Namespace, options: Options, progress: Progress) -> Network:
    """`--min-score` is for the files that have scores, and `--correlate` for expression tables."""
    files, cutoffs = [args.file, *(args.also or ())], _cutoffs(args)
    if files.count("-") > 1:
        raise InputError("Standard input can be read only once.")
    networks: list[Network] = []
    for file in files:
        # A large table needs its cut-off while it is read. One that is split has several.
        own = cutoffs[len(networks) :][:1] if cutoffs and not args.split else [args.min_score]
        read = _read(file, options, args.split, own[0] if own else None, bool(cutoffs), progress)
        networks += (with_aliases_at_hand(each, folder_of(file), progress) for each in read)
    if len(networks) < 2:
        raise InputError("That is one network. Give more files, or split it by a column (--split).")
    if args.min_score is not None and all(each.min_score is None for each in networks):
        raise InputError("None of the networks has scores, so a score cut-off cannot be applied.")
    if options.correlate and not any(_correlated(each) for each in networks):
        raise InputError("None of the files is an expression table, so none can be correlated.")
    if cutoffs:
        pairs = zip(networks, _one_each(cutoffs, networks, "--cutoffs"), strict=True)
        networks = [_cut(each, cutoff) for each, cutoff in pairs] if args.split else networks
    if args.network_names:
        names = [name.strip() for name in args.network_names.split(",")]
        networks = list(map(named, networks, _one_each(names, networks, "--network-names")))
    if args.aliases:
        networks = _with_aliases(networks, Path(args.aliases), progress)
    return united_as_given(networks, args.at_least)


def _cutoffs(args: argparse.Namespace) -> list[float | None]:
    if args.cutoffs is not None and args.min_score is not None:
        raise InputError("Give either --min-score, which is for all, or --cutoffs.")
    texts = [] if args.cutoffs is None else args.cutoffs.lower().split(",")
    with suppress(ValueError):
        cutoffs = [None if text.strip() in ("", "none") else float(text) for text in texts]
        if all(map(math.isfinite, filter(None, cutoffs))):
            return cutoffs
    raise InputError(f"--cutoffs takes numbers or “none”, not “{args.cutoffs}”.")


def _one_each(values: list[T], networks: list[Network], flag: str) -> list[T]:
    if len(values) != len(networks):
        names = some_of([each.name for each in networks])
        raise InputError(f"{flag} needs {len(networks)} values, not {len(values)}: for {names}.")
    return values


def _read(
    file: str,
    options: Options,
    split: str | None,
    cutoff: float | None,
    must_cut: bool,
    progress: Progress,
) -> list[Network]:
    if is_project(first_bytes(file)):
        raise InputError(f"“{file}” is a project. Add networks to it in the window.")
    as_pairs = replace(options, **dict.fromkeys(("correlate", *OF_EXPRESSION)))
    # Standard input can be tried in only one way.
    ways = [as_pairs] * (options != as_pairs and file != "-") + [options]
    for way in ways:
        found = preview(file, way, progress, min_score=cutoff, split=split)
        if "correlate" not in found.offers:
            break
    if found.error and cutoff is not None and not must_cut and file != "-":
        uncut = preview(file, way, progress, split=split)
        found = uncut if uncut.network and uncut.network.scores is None else found
    if found.error:
        said, name = str(found.error), Path(file).name
        raise InputError(said if name in said else f"{name}: {said}")
    return found.networks


def _correlated(network: Network) -> bool:
    return network.source is not None and "correlate" in network.source.choices


def _cut(network: Network, cutoff: float | None) -> Network:
    try:
        return network.with_min_score(cutoff)
    except InputError as error:
        raise InputError(f"{network.name}: {error}") from error


def _with_aliases(networks: list[Network], path: Path, progress: Progress) -> list[Network]:
    """They go to the first network whose names they know, and so reach the others."""
    refusals = []
    for at, network in enumerate(networks):
        try:
            return [*networks[:at], renamed(network, path, progress), *networks[at + 1 :]]
        except InputError as error:
            refusals.append(error)
    raise refusals[0]

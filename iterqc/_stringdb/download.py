"""Fetches an organism's files and keeps them. A file gets its name only once it is whole."""

import gzip
import io
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from threading import Event
from typing import BinaryIO

from iterqc._model.atomic import PathLike, atomic_write
from iterqc._model.errors import Cancelled, InputError
from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc._stringdb.catalogue import (
    RELEASES,
    Part,
    address,
    chosen_service,
    common_proteome,
    file_name,
    find_release,
    find_taxon,
    kept_folder,
    release_of,
    taxon_of,
)

_MOST_UNPACKED = 16 << 30
BRIEF_SECONDS = 3.0
"""How long a network that is kept, and so needs no connection, waits for its aliases."""
_CONTENTS = {
    Part.PHYSICAL: "physical interactions",
    Part.FULL: "interactions",
    Part.NAMES: "gene names",
    Part.ALIASES: "aliases",
    Part.TERMS: "annotations",
}


class Missing(InputError):
    """STRING lacks a file in every release that was tried."""

    def __init__(self, taxon: int, part: Part, releases: Sequence[str]) -> None:
        hint = " Check the taxon id: STRING often lists a strain in place of the species."
        super().__init__(
            f"STRING has no {_CONTENTS[part]} for taxon {taxon} in release {' or '.join(releases)}."
            + (hint if part is Part.NAMES else "")
        )
        self.part = part


@dataclass(frozen=True)
class Received:
    part: Part
    release: str
    done: int
    total: int | None

    @property
    def share(self) -> float | None:
        return self.done / self.total if self.total else None

    def __str__(self) -> str:
        whole = f" of {self.total / 1e6:.1f}" if self.total else ""
        what = f"{_CONTENTS[self.part]} from STRING {self.release}"
        return f"Downloading {what}: {self.done / 1e6:.1f}{whole} MB"


def download_string(
    organism: int | str,
    *,
    physical: bool = True,
    terms: bool = False,
    release: str | None = None,
    folder: PathLike | None = None,
    stop: Event | None = None,
) -> Path:
    """Get an organism's network from STRING, unless it is already kept, and return its path.

    Its gene names come with it, and so do its aliases if they can be had.

    Args:
        organism: An NCBI taxon id, or the name of a common organism such as "yeast".
        physical: Physical interactions alone, or the full network with functional links.
        terms: Also get STRING's annotations, as a `protein.enrichment.terms` file beside it.
        release: "12.5" or "12.0". By default, one that is already kept, or else the newest.
            Where it lacks a file, all come from the one before. The file's name tells which.
        folder: Where the files are kept. By default, IterQC's folder in the user's data.
        stop: Set it to give up.

    Raises:
        InputError: A file could not be fetched or saved. Those that were whole are kept.
    """
    parts = parts_wanted(physical=physical, terms=terms)
    return fetch_all(find_taxon(organism), parts, release, folder=folder, stop=stop)[1]


def parts_wanted(*, physical: bool, terms: bool) -> list[Part]:
    """Names, links, terms. The names are small, so an unknown organism is noticed at once."""
    return [Part.NAMES, Part.PHYSICAL if physical else Part.FULL, *([Part.TERMS] if terms else [])]


def absent(
    taxon: int, parts: Sequence[Part], release: str, folder: PathLike | None = None
) -> list[Part]:
    """The parts that are not kept."""
    folder = folder or kept_folder()
    return [part for part in parts if not Path(folder, file_name(taxon, part, release)).is_file()]


def usual_release(taxon: int, parts: Sequence[Part], folder: PathLike | None = None) -> str:
    """The newest release with all parts kept; else with the network kept; else the newest."""

    def kept(release: str) -> tuple[bool, bool]:
        lacking = absent(taxon, parts, release, folder)
        return not lacking, {Part.PHYSICAL, Part.FULL}.isdisjoint(lacking)

    return max(RELEASES, key=kept)


def fetch_all(
    taxon: int,
    parts: Sequence[Part],
    release: str | None,
    *,
    folder: PathLike | None = None,
    stop: Event | None = None,
    on_progress: Callable[[Received], None] | None = None,
) -> list[Path]:
    """The kept copies of the parts, all of one release: this one, or else an earlier one.

    That release's aliases are fetched too, but a network is of use without them.
    """
    offered = list(RELEASES)
    first = usual_release(taxon, parts, folder) if release is None else find_release(release)
    get = partial(fetch, taxon, folder=folder, stop=stop, on_progress=on_progress)
    patience = None if absent(taxon, parts, first, folder) else BRIEF_SECONDS
    paths = _from_one_release(taxon, parts, offered[offered.index(first) :], get)
    taken = next(each for each in offered if paths[0].name == file_name(taxon, parts[0], each))
    with suppress(InputError):
        get(Part.ALIASES, taken, patience=patience)
    return paths


def terms_at_hand(network: Network, folder: Path | None) -> Path | None:
    """STRING's terms for this network, if they lie in its folder or are kept."""
    if (proteome := common_proteome(network)) is None:
        return None
    paths = (
        place / name
        for release in _releases_for(network)
        for place in filter(None, (folder, kept_folder()))
        for packed in [file_name(proteome, Part.TERMS, release)]
        for name in (packed, packed.removesuffix(".gz"))
    )
    return next(filter(Path.is_file, paths), None)


def fetch_terms(network: Network, progress: Progress) -> Path:
    """STRING's terms for this network, downloaded unless they are kept."""
    if (taxon := taxon_of(network)) is None:
        raise InputError("STRING's terms need a network whose ids are STRING's, of one organism.")
    if kept := terms_at_hand(network, None):
        return kept

    def tell(received: Received) -> None:
        if received.share is not None:
            progress.tell(received.share)

    get = partial(fetch, taxon, stop=progress.stop, on_progress=tell)
    return _from_one_release(taxon, [Part.TERMS], _releases_for(network), get)[0]


def _releases_for(network: Network) -> list[str]:
    """Where to look for a network's terms: in its own release alone, if that is one on offer."""
    own = release_of(network.source) if network.source else None
    return [own] if own in RELEASES else [*filter(None, [own]), *RELEASES]


def _from_one_release(
    taxon: int, parts: Sequence[Part], releases: Sequence[str], get: Callable[[Part, str], Path]
) -> list[Path]:
    lacking: list[Part] = []
    for release in releases:
        try:
            # What the last release lacked is asked for first, lest a large download be in vain.
            paths = {part: get(part, release) for part in (*lacking[-1:], *parts)}
        except Missing as error:
            lacking.append(error.part)
        else:
            return [paths[part] for part in parts]
    tried = [
        release for release, part in zip(releases, lacking, strict=True) if part is lacking[-1]
    ]
    raise Missing(taxon, lacking[-1], tried)


def fetch(
    taxon: int,
    part: Part,
    release: str,
    *,
    folder: PathLike | None = None,
    stop: Event | None = None,
    on_progress: Callable[[Received], None] | None = None,
    patience: float | None = None,
) -> Path:
    """The kept copy of one file, downloaded now if there is none."""
    path = Path(folder or kept_folder(), file_name(taxon, part, release))
    if path.is_file():
        return path
    from iterqc._stringdb.transfer import NotFound, pieces  # TLS is slow to import.

    url = address(chosen_service(), taxon, part, release)
    stop = stop or Event()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Could not make the folder “{path.parent}”: {error.strerror}.") from error

    def saved(file: BinaryIO) -> Iterator[bytes]:
        done = 0
        for data, total in arriving:
            file.write(data)
            done += len(data)
            if on_progress:
                on_progress(Received(part, release, done, total))
            yield data

    try:
        with atomic_write(path) as file, closing(pieces(url, stop, patience)) as arriving:
            _check(io.BufferedReader(_Joined(saved(file))), part, stop)
    except NotFound:
        raise Missing(taxon, part, [release]) from None
    return path


class _Joined(io.RawIOBase):
    """Pieces of bytes, read as one file."""

    def __init__(self, pieces: Iterator[bytes]) -> None:
        self._pieces = pieces
        self._rest = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: memoryview) -> int:  # type: ignore[override]
        self._rest = self._rest or memoryview(next(self._pieces, b""))
        count = min(len(buffer), len(self._rest))
        buffer[:count], self._rest = self._rest[:count], self._rest[count:]
        return count


def _check(packed: BinaryIO, part: Part, stop: Event) -> None:
    """Unpack to the end: gzip's checksum tells a whole file even if no length was announced."""
    column = b"protein1" if part in (Part.PHYSICAL, Part.FULL) else b"string_protein_id"
    try:
        with gzip.open(packed) as text:
            if column not in text.readline(1000):
                raise gzip.BadGzipFile
            while text.read(1 << 20):
                if stop.is_set():
                    raise Cancelled
                if text.tell() > _MOST_UNPACKED:
                    raise gzip.BadGzipFile
    except EOFError:
        raise InputError("The download was cut before the file was complete. Try again.") from None
    except (gzip.BadGzipFile, zlib.error):
        raise InputError(
            "What arrived is damaged, or is not a STRING file. "
            "If this network asks you to sign in, do that in a browser and try again."
        ) from None

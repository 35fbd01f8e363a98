"""The bytes of a file, out of whatever they are packed in."""

import bz2
import gzip
import hashlib
import lzma
import os
import re
import sys
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import IO, Any

from iterqc._model.errors import InputError
from iterqc._model.progress import Progress
from iterqc._readers import limits
from iterqc._readers.wording import harmless

CHUNK = 1 << 20

Origin = str | os.PathLike[str] | IO[Any]
Layer = Callable[[IO[bytes]], Any]

_COMPRESSIONS: dict[bytes, Layer] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_DAMAGE = (zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError, UnicodeDecodeError)
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_IN_SESSION = re.compile(r"CytoscapeSession[^/]*/(networks/)?[^/]*\.xgmml")
_CLUTTER = re.compile(r"(?i)(^|/)(__MACOSX/|\.[^/]|readme|licen[cs]e|meta\.|ent\.)|protein\.info")


@dataclass(frozen=True)
class Stream:
    """Bytes that can be read from the start as often as needed."""

    path: Path
    name: str
    layers: tuple[Layer, ...] = ()

    def chunks(self, progress: Progress, size: int | None = None) -> Iterator[bytes]:
        with ExitStack() as stack, _explained():
            file = raw = stack.enter_context(self.path.open("rb"))
            packed = self.path.stat().st_size
            for layer in self.layers:
                file = stack.enter_context(layer(file))
            unpacked = 0
            while chunk := file.read(size or CHUNK):
                unpacked += len(chunk)
                limits.check_unpacked(unpacked, raw.tell())
                progress.report(min(raw.tell() / max(packed, 1), 1))
                yield chunk

    def check_packing(self, progress: Progress) -> None:
        """Unpack the beginning unread, so that too high a ratio is refused before slow parsing."""
        enough = 2 * limits.PACKING_RATIO_FROM // limits.PACKING_RATIO
        size, shares = self.path.stat().st_size, [0.0]
        for _ in self.chunks(Progress(shares.append, progress.stop)) if self.layers else ():
            if shares[-1] * size > enough:
                break

    def start(self, size: int = 1024) -> bytes:
        return next(self.chunks(Progress(), size), b"")


class Unpacker:
    """Opens sources as streams, and owns the scratch files that this takes."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress.silent()
        self._stack = ExitStack()

    def close(self) -> None:
        self._stack.close()

    def scratch_folder(self) -> Path:
        folder = TemporaryDirectory(prefix="iterqc-", ignore_cleanup_errors=True)
        return Path(self._stack.enter_context(folder))

    def open(self, source: Path | IO[Any], name: str) -> Stream:
        """The source as it is. One that can be read only once, such as a pipe, is copied."""
        with _explained():
            if not isinstance(source, Path):
                return self._copy(_pieces(source, self._progress), name)
            if source.is_dir():
                raise InputError("It is a folder, not a file.")
            if source.is_file():
                return Stream(source, name)
            with source.open("rb") as pipe:
                return self._copy(_pieces(pipe, self._progress), name)

    def unpack(self, stream: Stream, choose: Callable[[list[str]], str]) -> Stream:
        """What lies inside all compression and archives. `choose` picks an archive's member."""
        for _ in range(limits.PACKING_LAYERS + 1):
            start = stream.start()
            layer = next((f for magic, f in _COMPRESSIONS.items() if re.match(magic, start)), None)
            if layer:
                name = re.sub(r"(?i)\.(gz|bz2|xz)$", "", stream.name)
                stream = replace(stream, name=name, layers=(*stream.layers, layer))
                continue
            zipped = start.startswith((b"PK\x03\x04", b"PK\x05\x06"))
            if not zipped and start[257:263] not in (b"ustar\0", b"ustar "):
                stream.check_packing(self._progress)
                return stream
            stream = self.on_disk(stream)
            members = _members(stream.path, zipped)
            if zipped and _WORKBOOK_PARTS.intersection(members):
                return stream
            if "iterqc-project.json" in members:
                raise InputError("It is a project: open it in the window or with open_project.")
            if "[Content_Types].xml" in members:
                raise InputError("It is an Office document, but not a spreadsheet.")
            member = choose(_worth_reading(members))
            layer = _zip_member(member) if zipped else _tar_member(member)
            stream = Stream(stream.path, PurePosixPath(member).name, (layer,))
        raise InputError(f"It is packed more than {limits.PACKING_LAYERS} times, the limit.")

    def on_disk(self, stream: Stream) -> Stream:
        """The same bytes as a plain file, for readers that jump about."""
        with _explained():
            return (
                self._copy(stream.chunks(self._progress), stream.name) if stream.layers else stream
            )

    def _copy(self, chunks: Iterable[bytes], name: str) -> Stream:
        path = self.scratch_folder() / "copy"
        with path.open("wb") as file:
            file.writelines(chunks)
        return Stream(path, name)


def locate(origin: Origin) -> tuple[Path | IO[Any], str]:
    """What to open, and what to call it."""
    if origin == "-":
        if sys.stdin is None:
            raise InputError("There is no standard input to read.")
        return sys.stdin.buffer, "standard input"
    source = Path(origin) if isinstance(origin, str | os.PathLike) else origin
    name = getattr(source, "name", None)
    name = Path(name).name if isinstance(name, str) and name else "the input"
    # Bytes of a file's name that the system cannot decode could be neither printed nor saved.
    return source, harmless(name.encode(errors="surrogateescape").decode(errors="replace"))


def checksum(stream: Stream, progress: Progress) -> str:
    digest = hashlib.sha256()
    for chunk in stream.chunks(progress):
        digest.update(chunk)
    return digest.hexdigest()


def _pieces(file: IO[Any], progress: Progress) -> Iterator[bytes]:
    total = 0
    while piece := file.read(CHUNK):
        progress.tick()
        total += len(piece)
        limits.check_unpacked(total, total)
        yield piece.encode(errors="replace") if isinstance(piece, str) else piece


def _members(path: Path, zipped: bool) -> list[str]:
    with _explained():
        if not zipped:
            with tarfile.open(path, "r:") as tar:
                return [member.name for member in tar if member.isfile()]
        with zipfile.ZipFile(path) as archive:
            if any(member.flag_bits & 1 for member in archive.infolist()):
                raise InputError("It is locked with a password. Unpack it first.")
            return [name for name in archive.namelist() if not name.endswith("/")]


def _worth_reading(members: list[str]) -> list[str]:
    if not members:
        raise InputError("The archive is empty.")
    # A Cytoscape session holds its networks among views, tables and styles.
    session = [name for name in members if _IN_SESSION.fullmatch(name)]
    return session or [name for name in members if not _CLUTTER.search(name)] or members


def _zip_member(name: str) -> Layer:
    return lambda file: zipfile.ZipFile(file).open(name)


def _tar_member(name: str) -> Layer:
    @contextmanager
    def member(file: IO[bytes]) -> Iterator[IO[bytes] | None]:
        with closing(tarfile.TarFile(fileobj=file)) as tar:
            yield tar.extractfile(name)

    return member


@contextmanager
def _explained() -> Iterator[None]:
    """Turns what the system and the decompressors raise into sentences."""
    try:
        yield
    except FileNotFoundError:
        raise InputError("There is no such file.") from None
    except EOFError:
        raise InputError("It is cut off: download or copy it again.") from None
    except NotImplementedError:
        raise InputError("It is packed by a method that IterQC lacks. Unpack it first.") from None
    except (OSError, *_DAMAGE) as error:
        reason = getattr(error, "strerror", None)
        raise InputError(
            f"{reason}." if reason else "It is damaged or cut off: download or copy it again."
        ) from None


def first_bytes(path: str | Path, count: int = 4096) -> bytes:
    """To tell a file's kind. Empty if it cannot be read, and for a pipe, which reads only once."""
    with suppress(OSError):
        if Path(path).is_file():
            with Path(path).open("rb") as file:
                return file.read(count)
    return b""

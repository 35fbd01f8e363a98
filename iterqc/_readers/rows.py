"""The rows of any table that is not a network, in every form in which a network may come."""

from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from iterqc._model.account import Source
from iterqc._model.errors import InputError
from iterqc._model.progress import Progress
from iterqc._readers.options import Options
from iterqc._readers.scanner import Row, Rules, split
from iterqc._readers.spelling import clean, unguarded
from iterqc._readers.stream import Origin, Stream, Unpacker, checksum, locate
from iterqc._readers.tables import workbook
from iterqc._readers.tables.sample import SEPARATOR_HINT, take_sample
from iterqc._readers.text import Text, naming, only_member
from iterqc._readers.wording import listed, quoted

_FIRST_LINES = 3000


@dataclass(frozen=True)
class Sheet:
    """A workbook's sheet, or the whole of a text file. It can be read as often as needed.

    Attributes:
        name: The sheet's name, or "" for a text file.
        text: Its text. `text.place` says where a row stands, for messages.
    """

    name: str
    text: Text

    @cached_property
    def separator(self) -> str:
        """The one that splits the first rows most evenly, and " " if none does."""
        return take_sample(self.text, Options()).separator

    def rows(self, separator: str | None = None, *, raw_tabs: bool = False) -> Iterator[Row]:
        """All rows that are not blank, with titles and comments, in constant memory.

        Args:
            separator: For a caller that knows better, from what the cells should hold.
            raw_tabs: Whether tab-separated text ends a row at every line's end. Databases write
                free text unquoted, so two stray quotes would join the lines between them.
        """
        return self._split(self.text.blocks(), separator, raw_tabs)

    def first_rows(self, separator: str | None = None, *, raw_tabs: bool = False) -> list[Row]:
        """Enough of `rows` to tell what the table is, without reading on."""
        block = "".join(f"{line}\n" for line in self.text.head.lines[:_FIRST_LINES]).encode()
        return list(self._split([block], separator, raw_tabs))

    def doubts(self, used: Iterable[str]) -> list[str]:
        """A warning, if some of the texts that were used depend on a guess of the encoding."""
        odd = [quoted(text) for text in used if not text.isascii()] if self.text.code_pages else []
        warning = (
            f"{quoted(self.text.stream.name)} is not UTF-8, so its encoding was guessed. If names "
            f"such as {listed(odd[:3])} look wrong, save it as UTF-8."
        )
        return [warning] if odd else []

    def _split(
        self, blocks: Iterable[bytes], separator: str | None, raw_tabs: bool
    ) -> Iterator[Row]:
        separator = "\t" if self.text.sheet else separator or self.separator
        by_line = separator == " " or (raw_tabs and separator == "\t")
        rules = Rules(separator, multiline=not by_line, comments=False)
        hinted = SEPARATOR_HINT.fullmatch("".join(self.text.head.lines[:1]))
        for row in split(blocks, rules, skip=1 if hinted else 0):
            cells = row.cells
            joined = "".join(cells)
            # Most rows need only stripping, which costs no Python call for each cell.
            plain = joined.isascii() and "'" not in joined
            cells[:] = map(str.strip if plain else _tidy, cells)
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield row


@dataclass(frozen=True)
class TableFile:
    """Attributes:
    sheets: At least one. Those that a workbook hides come last.
    """

    sheets: tuple[Sheet, ...]
    _packed: Stream
    _progress: Progress

    def source(self, format: str) -> Source:
        digest = checksum(self._packed, self._progress.silent())
        return Source(name=self._packed.name, sha256=digest, format=format)


@contextmanager
def open_table(origin: Origin, progress: Progress) -> Iterator[TableFile]:
    """Unpack and decode a file. An `InputError` within the block is made to name it."""
    source, name = locate(Path(origin) if isinstance(origin, str) else origin)
    with naming(name), closing(Unpacker(progress)) as unpacker:
        packed = unpacker.open(source, name)
        stream = unpacker.unpack(packed, only_member)
        if workbook.is_workbook(stream):
            texts = workbook.read_sheets(stream, unpacker, progress)
        else:
            texts = {"": Text(stream, progress)}
        if not any(text.opening for text in texts.values()):
            raise InputError("It is empty.")
        yield TableFile(tuple(Sheet(*each) for each in texts.items()), packed, progress)


def _tidy(cell: str) -> str:
    return unguarded(clean(cell))

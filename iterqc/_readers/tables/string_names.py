"""Names to show for ids, from the user's table or from STRING's protein.info file."""

import re
from collections import Counter
from collections.abc import Container, Hashable
from dataclasses import replace
from pathlib import Path

from iterqc._model.errors import InputError
from iterqc._model.glossary import Glossary
from iterqc._model.ids import IntegerIds
from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc._readers.reading import Reading
from iterqc._readers.rows import Sheet, open_table
from iterqc._readers.tables import headings
from iterqc._readers.wording import harmless
from iterqc._stringdb.catalogue import ORGANISMS, PROTEOME, Part, proteome_of

_DOWNLOAD = re.compile(
    rf"(?P<taxon>{PROTEOME})\.protein(?P<physical>\.physical)?\.links(\.detailed|\.full)?"
    r"\.v(?P<release>[0-9]+\.[0-9]+)\.txt(\.gz)?"
)
_OF_NAMES = re.compile(r"symbol|name|label|^gene$")
_OF_DESCRIPTIONS = ("annotation", "description")
_UNDESCRIBED = ("", "-", "NA", "annotation not available")
_VERSION = re.compile(r"\.v[0-9]+(\.[0-9]+)?")

_Entries = dict[str, tuple[str, str]]
"""By id: the name and the description."""


def add_names(network: Network, path: Path | None, reading: Reading, progress: Progress) -> Network:
    """Label the network from the file that the user names, or from one that lies beside it."""
    builder = reading.builder
    described: dict[Hashable, str] = {}

    def labels_in(file: Path) -> dict[str, str]:
        return read_labels(file, set(map(str, network.ids)), progress, builder.warnings, described)

    if reading.options.names is not None:
        file = Path(reading.options.names)
        names = labels_in(file)
    else:
        if isinstance(network.ids, IntegerIds) or network.labels != network.ids:
            return network
        taxon = proteome_of(str(network.ids[network.node_count // 2]))
        files = beside(path, taxon, Part.NAMES) if path and taxon else []
        if not files:
            if taxon and reading.title == "STRING download":
                builder.notes.append(
                    f"For gene names, put STRING's {taxon}.protein.info file in the same folder."
                )
            return network
        file = files[0]
        try:
            names = labels_in(file)
        except InputError as error:
            builder.warnings.append(f"Gene names are missing. {error}")
            return network
    found = len(names)
    some = (
        "Names are"
        if found == network.node_count
        else f"{found:,} of {network.node_count:,} names are"
    )
    (builder.notes if found else builder.warnings).append(f"{some} from {file.name}.")
    pairs = zip(network.ids, network.labels, strict=True)
    labels = tuple(names.get(str(node)) or label for node, label in pairs)
    return replace(network, labels=labels, glossary=Glossary(described))


def title_of_download(file_name: str) -> str | None:
    """Such as "Yeast, STRING 12 physical", for a file that still has the name STRING gave it."""
    match = _DOWNLOAD.fullmatch(file_name)
    if not match:
        return None
    taxon = match["taxon"]
    names = (organism.name for organism in ORGANISMS if str(organism.taxon) == taxon)
    organism = next(names, f"{'Taxon' if taxon.isdigit() else 'Proteome'} {taxon}")
    return f"{organism}, STRING {match['release'].removesuffix('.0')}" + " physical" * bool(
        match["physical"]
    )


def beside(path: Path, taxon: str, part: Part) -> list[Path]:
    """This organism's files of that kind in the same folder: same version first, then newest."""
    version = _VERSION.search(path.name)
    kind = part.replace(".", "[._]")
    pattern = re.compile(rf"(?i)({taxon}[._])?{kind}(?!.*\.(part|tmp|crdownload)$)")
    try:
        files = [file for file in path.parent.iterdir() if pattern.match(file.name)]
    except OSError:
        return []
    files.sort(reverse=True)
    return sorted(
        files,
        key=lambda file: (
            not file.name.startswith(taxon),
            not (version and version[0] in file.name),
        ),
    )


def read_labels(
    path: Path,
    ids: Container[str],
    progress: Progress,
    warnings: list[str],
    descriptions: dict[Hashable, str] | None = None,
) -> dict[str, str]:
    """The names that a table of ids and names has for these ids, from its best sheet.

    If it also says what each one is, that goes into `descriptions`.
    """
    with open_table(path, progress.silent()) as file:
        found = [
            _labels(sheet, ids, 0, 1) or _labels_by_heading(sheet, ids) for sheet in file.sheets
        ]
        entries = max(found, key=len)
        labels = {key: name for key, (name, _) in entries.items()}
        warnings += file.sheets[found.index(entries)].doubts(labels.values())
    if descriptions is not None:
        described = ((key, text) for key, (_, text) in entries.items() if text not in _UNDESCRIBED)
        descriptions.update((key, harmless(text)) for key, text in described)
    return labels


def _header_keys(sheet: Sheet) -> list[str]:
    header = next((row.cells for row in sheet.first_rows() if len(row.cells) > 1), [])
    return [headings.key(cell) for cell in header]


def _labels(sheet: Sheet, ids: Container[str], of_ids: int, of_names: int) -> _Entries:
    described = [at for at, key in enumerate(_header_keys(sheet)) if key in _OF_DESCRIPTIONS]
    return {
        key: (name, row.cell(described[0]) if described else "")
        for row in sheet.rows(raw_tabs=True)
        if (key := row.cell(of_ids)) in ids and (name := row.cell(of_names))
    }


def _labels_by_heading(sheet: Sheet, ids: Container[str]) -> _Entries:
    """For a table that does not start with the ids: a heading must then tell the names."""
    keys = _header_keys(sheet)
    named = [at for at, key in enumerate(keys) if _OF_NAMES.search(key)]
    if not named:
        return {}
    rows = sheet.rows(raw_tabs=True)
    held = Counter(at for row in rows for at, cell in enumerate(row.cells) if cell in ids)
    of_ids = max(held, key=held.__getitem__, default=None)
    # If the network's ids are in a column of names, it has its names already.
    if of_ids is None or of_ids in named:
        return {}
    return _labels(sheet, ids, of_ids, max(named, key=lambda at: "symbol" in keys[at]))

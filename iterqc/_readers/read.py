"""From a file to a Network: unpack, recognise, read, and give account."""

import os
import re
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import fields, replace
from functools import partial
from pathlib import Path
from threading import Event

from iterqc._model.account import Source
from iterqc._model.adjacency import fingerprint
from iterqc._model.errors import InputError
from iterqc._model.ids import IntegerIds
from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc._readers.builder import Builder
from iterqc._readers.experiment import Experiment
from iterqc._readers.expression import network as coexpression
from iterqc._readers.expression.shape import could_be_correlated, has_preamble
from iterqc._readers.formats import FORMATS, read_text
from iterqc._readers.genes.kind import EXPRESSION_ADVICE, advice_on, is_expression
from iterqc._readers.graphs import binary
from iterqc._readers.options import CORRELATIONS, SIGNS, Options
from iterqc._readers.reading import Reading
from iterqc._readers.review import review
from iterqc._readers.sheets import choose_sheet
from iterqc._readers.stream import Origin, Stream, Unpacker, checksum, locate
from iterqc._readers.tables import workbook
from iterqc._readers.tables.string_names import add_names, title_of_download
from iterqc._readers.text import Text, naming
from iterqc._readers.wording import harmless, listed, quoted

_EXTENSIONS = re.compile(r"(?i)(\.(tar|gz|bz2|xz|zip))*$")
_ANYWHERE = {"encoding", "signs", "names", "decimal"}


def read(
    path: Origin,
    *,
    min_score: float | None = None,
    format: str | None = None,
    member: str | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    skip: int | None = None,
    header: bool | None = None,
    columns: Sequence[str | int] | None = None,
    score: str | int | None = None,
    rows: Sequence[str] | None = None,
    kind: str | None = None,
    organism: str | int | None = None,
    signs: str | None = None,
    names: str | os.PathLike[str] | None = None,
    correlate: str | None = None,
    log: bool | None = None,
    most_variable: int | None = None,
    transpose: bool | None = None,
    samples: Sequence[str | int] | None = None,
    name_column: str | int | None = None,
    genes: str | os.PathLike[str] | Iterable[str] | None = None,
    gene_column: str | int | None = None,
    where: Sequence[str] | None = None,
    aliases: str | os.PathLike[str] | None = None,
) -> Network:
    """Read a network in any supported format. What is not given is worked out from the content.

    `Network.account` tells what became of each row, and holds any warnings.

    Args:
        path: A file, "-" for standard input, or an open file.
        min_score: Keep the edges that score at least this, and the nodes that they touch. A large
            matrix or expression table is cut while it is read, so the cut-off cannot be lowered.
        format: The format's name, such as "edge-list", "matrix" or "sif".
        member: The file to take from an archive.
        sheet: A workbook's sheet, by name or by number from 1.
        encoding: The text's encoding, such as "cp1252".
        separator: "tab", "comma", "semicolon", "bar" or "space".
        decimal: "point" or "comma".
        skip: How many lines lie above the table.
        header: Whether the table's first row names its columns.
        columns: The two columns of partners, by heading or by number from 1.
        score: The column or attribute that holds the score, or "none".
        rows: Tests that a table's rows must all pass, such as ["cell_line=HCT116", "FDR<=0.01"].
        kind: Keep one kind of interaction, such as "physical" or "genetic".
        organism: Keep the interactions within one organism, by taxon id or name.
        signs: For negative scores: "keep", "absolute" or "positive".
        names: A table of ids and display names, such as STRING's protein.info.
        correlate: "pearson" or "spearman": the file is an expression table, and each pair of its
            genes is scored by their correlation. The next five are for such a table.
        log: Whether to take log2(x + 1) of the values first, as raw counts need.
        most_variable: Keep only so many genes, those with the highest variance.
        transpose: Whether the genes are in columns.
        samples: The samples' columns: headings, numbers from 1, or such as "3-12" and "WT_*".
        name_column: The column that names the rows, by heading or by number from 1.
        genes: The file of a table with one gene a row, or a list of names. The network then holds
            only the hits, and so every analysis of it is among them.
        gene_column: That table's column of genes, by heading or by number from 1.
        where: Tests that a hit passes, such as ["padj<0.05", "abs(log2FoldChange)>1"]. Without
            any, every row is a hit.
        aliases: Other names of the nodes: STRING's protein.aliases, or a table such as HGNC's.
            With `genes`, STRING's are used unasked if they lie beside the network.

    Raises:
        InputError: The file cannot be read, or is not a network.
    """
    given = locals()
    options = Options(**{option.name: given[option.name] for option in fields(Options)})
    experiment = Experiment(genes, gene_column, where, aliases)
    network = read_network(path, options, min_score=min_score)
    return experiment.apply(network, folder_of(path), Progress())


def folder_of(origin: Origin) -> Path | None:
    return Path(origin).parent if isinstance(origin, str | os.PathLike) and origin != "-" else None


def read_network(
    origin: Origin,
    options: Options | None = None,
    progress: Progress | None = None,
    *,
    min_score: float | None = None,
) -> Network:
    progress = progress or Progress()
    reading = Reading(options or Options(), Builder(progress), min_score)
    return read_into(reading, origin, progress)[0]


def read_into(reading: Reading, origin: Origin, progress: Progress) -> list[Network]:
    """One network, unless it is split. `reading` keeps what was found out, even on a failure."""
    source, name = locate(origin)
    finished = Event()
    with naming(name), closing(Unpacker(progress)) as unpacker, ThreadPoolExecutor(1) as beside:
        try:
            stream = unpacker.open(source, name)
            digest = beside.submit(checksum, stream, Progress(stop=finished))
            stream = unpacker.unpack(stream, partial(_choose_member, reading))
            text = _read_content(stream, unpacker, reading, progress)
            _check_options_applied(reading)
            parts, built = reading.parts or {"": reading}, []
            for part in parts.values():
                path = source if isinstance(source, Path) else None
                built.append(add_names(_build(part), path, part, progress))
                review(built[-1], part, text)
                if "signs" in part.choices:
                    reading.choices["signs"] = part.choices["signs"]
            sha256 = digest.result()
        finally:
            finished.set()
    progress.report(1)
    networks = []
    for (value, part), network in zip(parts.items(), built, strict=True):
        title = harmless(value) or title_of_download(name) or _title(name)
        file = Source(
            name=name,
            sha256=sha256,
            format=part.title,
            choices=dict(part.choices),
            guessed=part.guessed,
        )
        try:
            networks.append(_cut(_described(network, part, title, file), part))
        except InputError as error:
            raise InputError(f"{quoted(value)}: {error}" if value else str(error)) from None
        # Every search needs it, and on a huge network it would keep that search's Stop waiting.
        fingerprint(networks[-1])
    return networks


def _described(network: Network, reading: Reading, title: str, source: Source) -> Network:
    notes = tuple(map(harmless, reading.builder.notes))
    warnings = tuple(map(harmless, reading.builder.warnings))
    return replace(
        network,
        labels=_harmless_labels(network.labels),
        name=title,
        account=replace(network.account, notes=notes, warnings=warnings),
        source=source,
        node_word=reading.node_word,
        score_name=harmless(reading.score_name),
        suggested_cutoffs=reading.suggested_cutoffs if network.scores is not None else (),
    )


def _harmless_labels(labels: Sequence[str]) -> Sequence[str]:
    """Ids stay exact, but what is shown must not steer a terminal or break a report."""
    if isinstance(labels, IntegerIds) or all(map(str.isprintable, labels)):
        return labels
    return tuple(map(harmless, labels))


def _cut(network: Network, reading: Reading) -> Network:
    min_score, sifted = reading.min_score, network.account.score_range
    if min_score is not None and network.scores is None and reading.score_hint:
        raise InputError(
            "This network has no scores, so a score cut-off cannot be applied. "
            + reading.score_hint
        )
    if sifted and not network.edge_count:
        raise InputError(
            f"No interaction scores {min_score:.15g} or more: the scores range from "
            f"{sifted[0]:.15g} to {sifted[1]:.15g}."
        )
    cut = network.with_min_score(min_score)
    cut = replace(cut, uncut=None) if sifted else cut
    return cut if reading.raised_cutoff is None else cut.with_min_score(reading.raised_cutoff)


def _title(name: str) -> str:
    return re.sub(r"(?<=.)\.[A-Za-z][A-Za-z0-9]{1,6}$", "", _EXTENSIONS.sub("", name)) or name


def _choose_member(reading: Reading, members: list[str]) -> str:
    wish = reading.options.member
    matches = [name for name in members if wish in (name, name.rpartition("/")[2])]
    if len(members) == 1 and not matches:
        return members[0]
    reading.offers["member"] = {name: name for name in members}
    matches = matches or [name for name in members if wish and wish.lower() in name.lower()]
    if len(matches) != 1:
        raise InputError(
            f"It holds {len(members):,} files: {listed(map(quoted, members))}. "
            "Choose one of them (--member)."
        )
    reading.choices["member"] = matches[0]
    return matches[0]


def _read_content(
    stream: Stream, unpacker: Unpacker, reading: Reading, progress: Progress
) -> Text | None:
    options = reading.options
    if options.format not in (None, *FORMATS):
        raise InputError(f"The format must be one of {', '.join(FORMATS)}.")
    if options.format == "bin" or (options.format is None and binary.claims(stream)):
        reading.choices["format"] = "bin"
        binary.read(stream, reading, progress)
        return None
    if workbook.is_workbook(stream):
        text = choose_sheet(workbook.read_sheets(stream, unpacker, progress), reading)
    else:
        if options.encoding:
            reading.choices["encoding"] = options.encoding
        text = Text(stream, progress, options.encoding)
    if options.correlate:
        coexpression.read(text, reading)
    else:
        _read_pairs(text, reading)
    return text


def _read_pairs(text: Text, reading: Reading) -> None:
    options, failure = reading.options, None
    try:
        read_text(text, reading)
    except InputError as error:
        failure = error
    # A gene's id and its symbol, or two columns of counts, can pass for partners.
    unsure = reading.choices.get("format") == "edge-list" and reading.guessed and not reading.named
    if (failure or unsure or has_preamble(text)) and could_be_correlated(text, options):
        reading.offers["correlate"] = CORRELATIONS
    # Whoever says how to read it takes it for a network, and needs the true cause.
    if options.format is None and options.columns is None:
        reading.expression = "correlate" in reading.offers and is_expression(text)
        if reading.expression:
            raise InputError(EXPRESSION_ADVICE)
        if failure and (advice := advice_on(text)):
            samples = " If it has samples too, they can be correlated (--correlate)."
            raise InputError(advice + samples * ("correlate" in reading.offers)) from failure
    if failure:
        raise failure


def _check_options_applied(reading: Reading) -> None:
    """An option that was given and had no effect would be a silent misreading."""
    if reading.split is not None and not reading.parts:
        raise InputError(
            f"Only a table with one pair a row has columns to split by, and this is none "
            f"({reading.title})."
        )
    for option in fields(Options):
        given = getattr(reading.options, option.name) is not None
        if given and option.name not in reading.choices.keys() | _ANYWHERE:
            raise InputError(f"The option “{option.name}” does not apply to it ({reading.title}).")


def _build(reading: Reading) -> Network:
    builder = reading.builder
    if builder.has_negative_scores():
        reading.offers["signs"] = SIGNS
        reading.choices["signs"] = signs = reading.options.signs or reading.signs
        if signs != "keep":
            builder.drop_signs(absolute=signs == "absolute")
        if signs != "positive":
            taken = "count as positive" if signs == "absolute" else "are kept as they are"
            builder.notes.append(f"Negative scores {taken}.")
    return builder.build()

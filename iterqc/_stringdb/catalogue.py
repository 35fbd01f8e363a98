"""Which files STRING offers, where they are, and where our copies are kept."""

import os
import re
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from iterqc._model.account import Source
from iterqc._model.errors import InputError
from iterqc._model.folders import user_folder
from iterqc._model.network import Network

RELEASES = {"12.5": "Szklarczyk et al. 2025", "12.0": "Szklarczyk et al. 2023"}
"""The releases on offer, newest first, each with the paper to cite."""
PROTEOME = r"(?:[0-9]+|STRG[0-9A-Z]+)"
"""The pattern of what STRING puts before an id: a taxon, or the code of an uploaded proteome."""
SERVICE = "https://stringdb-downloads.org/download"

_TAXON = re.compile(r"[1-9][0-9]{0,8}")


@dataclass(frozen=True)
class Organism:
    taxon: int
    name: str
    species: str


ORGANISMS = (
    Organism(9606, "Human", "Homo sapiens"),
    Organism(10090, "Mouse", "Mus musculus"),
    Organism(10116, "Rat", "Rattus norvegicus"),
    Organism(7955, "Zebrafish", "Danio rerio"),
    Organism(7227, "Fruit fly", "Drosophila melanogaster"),
    Organism(6239, "Worm", "Caenorhabditis elegans"),
    Organism(4932, "Yeast", "Saccharomyces cerevisiae"),
    Organism(284812, "Fission yeast", "Schizosaccharomyces pombe"),
    Organism(3702, "Arabidopsis", "Arabidopsis thaliana"),
    Organism(511145, "E. coli", "Escherichia coli K-12"),
)


class Part(StrEnum):
    """One of the files that STRING has for each organism."""

    PHYSICAL = "protein.physical.links"
    FULL = "protein.links"
    NAMES = "protein.info"
    ALIASES = "protein.aliases"
    TERMS = "protein.enrichment.terms"


def find_taxon(organism: int | str) -> int:
    """The taxon id meant by a number, a common name or a species name."""
    text = " ".join(str(organism).split())
    if _TAXON.fullmatch(text):
        return int(text)
    for each in ORGANISMS:
        genus, epithet = each.species.split()[:2]
        spellings = (
            each.name,
            each.name.split()[-1],
            epithet,
            each.species,
            f"{genus} {epithet}",
            f"{genus[0]}. {epithet}",
            f"{each.name} ({each.species})",
        )
        if text.casefold() in map(str.casefold, spellings):
            return each.taxon
    raise InputError(
        f"“{text}” is not an organism that IterQC knows by name. "
        "Give its NCBI taxon id, such as 9031 for chicken."
    )


def find_release(release: str | float) -> str:
    """The release on offer that is meant by such as "12.5", "v12.0" or 12."""
    text = str(release).strip().lower().removeprefix("v")
    for each in RELEASES:
        if text in (each, each.removesuffix(".0")):
            return each
    raise InputError(f"STRING's release must be {' or '.join(RELEASES)}, not “{release}”.")


def release_of(source: Source) -> str | None:
    """Such as "12.0", for a file that still has STRING's name. Its content does not tell."""
    for name in (source.choices.get("member"), source.name):
        if match := re.search(r"protein\.[a-z.]+\.v([0-9]+(?:\.[0-9]+)?)", str(name)):
            return match[1]
    return None


def proteome_of(protein: str) -> str | None:
    """What precedes the dot in one of STRING's ids. A decimal number is no such id."""
    match = re.match(rf"({PROTEOME})\.(?=.*[A-Za-z])", protein)
    return match[1] if match else None


def common_proteome(network: Network) -> str | None:
    """The taxon or the uploaded proteome, if the ids are STRING's and all of one."""
    if not network.node_count:
        return None
    # The ids are sorted, so the first and the last speak for all.
    first, last = (proteome_of(str(network.ids[at])) for at in (0, network.node_count - 1))
    return first if first == last else None


def taxon_of(network: Network) -> int | None:
    """The organism whose files can be downloaded for this network, if there is one."""
    proteome = common_proteome(network) or ""
    return int(proteome) if _TAXON.fullmatch(proteome) else None


def file_name(taxon: int | str, part: Part, release: str) -> str:
    return f"{taxon}.{part}.v{release}.txt.gz"


def address(service: str, taxon: int, part: Part, release: str) -> str:
    return f"{service.rstrip('/')}/{part}.v{release}/{file_name(taxon, part, release)}"


def chosen_service() -> str:
    """STRING itself, unless ITERQC_STRING_URL names a mirror or is "off"."""
    service = os.environ.get("ITERQC_STRING_URL") or SERVICE
    if service == "off":
        raise InputError("Downloads are switched off on this computer (ITERQC_STRING_URL is off).")
    if not service.startswith(("https://", "http://")):
        raise InputError(f"ITERQC_STRING_URL must be a web address or “off”, not “{service}”.")
    return service


def kept_folder() -> Path:
    """Not a cache folder: the system may empty those, and these files are for offline use."""
    chosen = os.environ.get("ITERQC_STRING_FOLDER")
    return Path(chosen) if chosen else user_folder(settings=False) / "STRING"

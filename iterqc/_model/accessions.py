"""How databases spell the ids of genes and proteins."""

import re

UNIPROT = re.compile(r"[OPQ][0-9][A-Z0-9]{3}[0-9]|[A-NR-Z][0-9](?:[A-Z][A-Z0-9]{2}[0-9]){1,2}")

# STRING writes "4932.YHR027C" and PSI-MITAB "uniprotkb:P38764"; people leave the prefix out.
_PREFIX = re.compile(r"(?:[0-9]+|STRG[0-9A-Z]+)\.(?=[A-Za-z])|[a-z][a-z /-]*:")
_DRESSED = re.compile(
    r"(ENS[A-Z]*[0-9]{11}|[NXY][MPR]_[0-9]+|AT[1-5CM]G[0-9]{5})\.[0-9]+(?:_PAR_Y|_[0-9]+)?"
    rf"|({UNIPROT.pattern})(?:[-.][0-9]+|-PRO_[0-9]+)"
    r"|([0-9]+)\.0+",
    re.IGNORECASE,
)


def without_prefix(name: str) -> str:
    return name[prefix.end() :] if (prefix := _PREFIX.match(name)) else name


def plain(name: str) -> str:
    """An id without its database, version or isoform. The 2 of a symbol such as NKX2-2 stays."""
    if name.isalnum():
        return name
    if match := _DRESSED.fullmatch(name):
        return match[match.lastindex or 0]
    bare = name.split("|")[1] if name.startswith(("sp|", "tr|")) else without_prefix(name)
    return match[match.lastindex or 0] if (match := _DRESSED.fullmatch(bare)) else bare

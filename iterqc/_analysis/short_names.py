"""Names that fit a figure: made from a term or a phrase, or from the members' own."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from iterqc._analysis.phrases import JOINERS
from iterqc._model.wording import in_order, natural_key, printable, shortened

LONGEST = 40

_ACCESSION = re.compile(r"\s*\([A-Z][\w-]*[ :]\d+\)$|\s+(GO:|R-[A-Z]{3}-|WP)\d+$|%.*%.*$")
"""As in "translation (GO:0006412)", and the tail of "Name%SOURCE%id"."""
_SPARE = (re.compile(r" \([^()]*\)(?!.*\()"), re.compile(r" (complex|activity|process|subunit)$"))
"""The last aside, and a last word that only gives the kind of term."""
_STEM = re.compile(r"[^\W\d_]{2,}(?=[-_]?[1-9](\d?(?!\d)|\d\d\b))")
"""Of RPL10A or ZNF217, but not of a serial number such as YDR312W or ENSG00000141510."""
_LONGEST_LABEL = 16


def plain(name: str) -> str:
    """Without an accession or underscores."""
    text = _ACCESSION.sub("", name) or name
    return " ".join((text if " " in text else text.replace("_", " ")).split()) or name


def short(name: str, *, of_part: bool = False) -> str:
    """A term or a phrase as a title. One that is too long loses what says least.

    Args:
        of_part: Keep the end of a name such as "proteasome regulatory particle, lid subcomplex".
    """
    text = plain(name)
    if of_part and len(text) > LONGEST:
        text = text.rpartition(", ")[2]
    for spare in _SPARE:
        while len(text) > LONGEST and spare.search(text):
            text = spare.sub("", text, count=1)
    if len(text) > LONGEST:
        words = text[:LONGEST].split()[:-1]
        while words and JOINERS.fullmatch(words[-1]):
            words.pop()
        start = " ".join(words).rstrip(",;:")
        text = f"{start}…" if len(start) > LONGEST // 2 else shortened(text, LONGEST)
    # Not so "mRNA", "eIF3" or "p53".
    return text[0].upper() + text[1:] if re.match(r"[a-z]{2,}(?![\w(])", text) else text


def stems(labels: Sequence[str], others: Sequence[str]) -> str:
    """Such as "RPL, RPS", if half of the names start so, and far fewer of the `others` do."""
    ours, theirs = _stems(labels), _stems(others)
    shared: list[str] = []
    covered = 0
    for stem in sorted(ours, key=lambda stem: (-ours[stem], natural_key(stem))):
        telling = ours[stem] * len(others) >= 3 * theirs[stem] * len(labels)
        if telling and ours[stem] > max(1, len(labels) / 10) and len(shared) < 3:
            shared.append(stem)
            covered += ours[stem]
    return _listed(shared) if 2 * covered >= len(labels) else ""


def first_names(labels: Sequence[str]) -> str:
    """Such as "ACT1, ARP2 +5"."""
    shown = in_order(labels)[: 2 if len(labels) > 3 or len(", ".join(labels)) > LONGEST else 3]
    return _listed(shown) + f" +{len(labels) - len(shown):,}" * (len(labels) > len(shown))


def _listed(names: Iterable[str]) -> str:
    return ", ".join(
        shortened(printable(" ".join(n.split())) or "?", _LONGEST_LABEL) for n in names
    )


def _stems(labels: Iterable[str]) -> Counter[str]:
    return Counter(found[0] for label in labels if (found := _STEM.match(label)))

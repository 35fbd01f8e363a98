"""Tells files of annotations, whose rows could pass for a network's, by their content."""

import re

from iterqc._readers.text import Text

REFUSAL = (
    "This is not a network, but annotations. Open a network first, and then choose this file for "
    "enrichment, on the page “What does it do?”."
)

_LINES = 50
_HEADING = re.compile(r"!g[ap][af]-version|format-version:")
_OF_STRING = re.compile(r"\W*string_protein_id\W+category\W+term\W")
_CELL = r"[^\t]*\t"
_SGD_SLIM = rf"(?:{_CELL}){{2}}(?:SGD:)?S0[0-9]+\t[PFC]\t"
_GAF = rf"(?:{_CELL}){{4}}GO:[0-9]+\t(?:{_CELL}){{3}}[PFC](?:\t|$)"
_ANNOTATION = re.compile(f"{_SGD_SLIM}|{_GAF}")
# A term, then a link and genes, or no description and genes that are not a matrix's numbers.
_GENE_SET = re.compile(r"[^\t]+\t(?:https?://\S+(?:\t[^\t]+){4}|(?:\t[A-Za-z][^\t]+){4})")


def holds_annotations(text: Text) -> bool:
    if _HEADING.match(text.opening):
        return True
    if text.stream.name.lower().endswith(".gmt") and "\t" in text.opening:
        return True
    lines = [line for line in text.opening.split("\n")[:_LINES] if line and line[0] not in "!#"]
    if _most_match(_ANNOTATION, lines):
        return True
    # Gene sets differ in size, whereas a table's rows are equally long.
    widths = {line.rstrip().count("\t") for line in lines}
    return len(widths) > 3 and _most_match(_GENE_SET, lines)


def is_for_enrichment(text: Text) -> bool:
    """STRING's terms too, which the reader of networks refuses in words of their own."""
    return bool(_OF_STRING.match(text.opening)) or holds_annotations(text)


def _most_match(pattern: re.Pattern[str], lines: list[str]) -> bool:
    return 2 * sum(bool(pattern.match(line)) for line in lines) > len(lines)

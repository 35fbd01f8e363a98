"""Quotes a file's own text in messages, briefly and harmlessly."""

import re
from collections.abc import Iterable

EXPORTED = "It was analysed with IterQC"
"""The methods in each of IterQC's own exports say this. Older exports are known by it too."""

# Control characters, and the marks that break a line or turn the text around.
_HARMFUL = re.compile("[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ufffe\uffff]")


def harmless(text: str) -> str:
    """The text with what a terminal would act on spelt out, so that names stay distinct."""
    if text.isprintable():
        return text
    return _HARMFUL.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def excerpt(text: str, most: int = 60) -> str:
    """The start of the text, on one line, without what a terminal would act on."""
    shown = "".join(c if c.isprintable() else " " for c in text[:most])
    return shown + "…" * (len(text) > most)


def quoted(text: str) -> str:
    return f"“{excerpt(text)}”"


def listed(items: Iterable[str], most: int = 6) -> str:
    """Such as "a, b and 3 more"."""
    items = list(items)
    if len(items) > most:
        items[most:] = [f"{len(items) - most:,} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def without_flags(message: str) -> str:
    """For the window. A message names the option that would help like this: (--columns)."""
    return re.sub(r" \((--[a-z-]+|iterqc across --split [\w.-]+)\)", "", message)

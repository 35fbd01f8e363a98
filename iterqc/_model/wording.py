"""Names and numbers as text, the same wherever they are shown."""

import re
from collections.abc import Iterable, Sequence

SMALLEST_P = 1e-300

_DIGITS = re.compile(r"[0-9]+")
_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def natural_key(name: str) -> str:
    """Sorts RPN2 before RPN10, in any case."""
    return _DIGITS.sub(lambda digits: digits[0].zfill(20), name.casefold())


def in_order(names: Iterable[str]) -> list[str]:
    return sorted(names, key=natural_key)


def some_of(names: Sequence[str], most: int = 8) -> str:
    """Such as “A, B, C and 12 more”."""
    if len(names) > most + 1:
        return f"{', '.join(names[:most])} and {len(names) - most:,} more"
    return ", ".join(names)


def around(names: Sequence[str]) -> str:
    """Such as “ around RPN1”, to follow “group”. Empty without names."""
    return f" around {some_of(names, 3)}" if names else ""


def shortened(text: str, most: int) -> str:
    """Cut in the middle, because related names start alike and differ at the end."""
    return text if len(text) <= most else f"{text[: (most - 1) // 2]}…{text[-(most // 2) :]}"


def printable(text: str) -> str:
    """Without the control characters that would steer a terminal or spoil an XML file."""
    return _UNPRINTABLE.sub("\ufffd", text)


def percent(share: float, *, fine: bool = False) -> str:
    """Never "100%" for less than all. If `fine`, a small share has a decimal, and is never "0%"."""
    if fine and 0 < share < 0.095:
        return f"{share:.1%}" if share >= 0.001 else "< 0.1%"
    return f"{min(share, 0.99) if share < 1 else share:.0%}"


def format_p(p: float) -> str:
    return f"< {SMALLEST_P}" if p < SMALLEST_P else f"{p:.1e}" if p < 0.001 else f"{p:.2g}"


def any_of(names: Sequence[str]) -> str:
    """Such as “pair, partition or budget”."""
    return " or ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))

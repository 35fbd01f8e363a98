"""Writes docs/reference.md from the docstrings of `iterqc.__all__`.

    python -P docs/reference.py

A class's public members are the attributes that its docstring lists, and those named in `METHODS`
or, if it is not there, every method and property that has a docstring.
"""

import inspect
import re
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

import iterqc

METHODS = {
    "Study": ["source", "answers", "ask", "answer", "delete", "network"],
    "Answer": ["value", "network", "tables"],
    "Question": [],
}
HEAD = """\
# Library reference

Every name that `import iterqc` offers, but for `__version__`. This page is made from the docstrings by `python -P docs/reference.py`. [Command line and library](scripting.md) is the introduction.
"""  # noqa: E501


def signature(name: str, function: Any) -> str:
    """Without annotations, which differ between versions of Python."""
    parameters = [
        each.replace(annotation=each.empty, default=_short(each.default))
        for each in inspect.signature(function).parameters.values()
        if each.name != "self"
    ]
    return f"{name}{inspect.Signature(parameters)}".replace("Ellipsis", "...")


def _short(default: Any) -> Any:
    if isinstance(default, tuple) and len(default) > 3:
        return (_short(default[0]), _short(default[1]), ..., _short(default[-1]))
    return float(default) if isinstance(default, Fraction) else default


def prose(thing: Any) -> Iterator[str]:
    """Paragraphs. A section such as "Args:" becomes a table."""
    for paragraph in (inspect.getdoc(thing) or "").split("\n\n"):
        title, _, rest = paragraph.partition(":\n    ")
        if title not in ("Args", "Attributes", "Raises"):
            yield " ".join(paragraph.split())
            continue
        rows = [row.split(": ", 1) for row in re.split(r"\n    (?! )", rest)]
        lines = [f"| `{name}` | {' '.join(text.split())} |" for name, text in rows]
        heading = {"Args": "Argument", "Attributes": "Attribute"}.get(title, title)
        yield "\n".join([f"| {heading} | Meaning |", "|---|---|", *lines])


def entry(name: str) -> Iterator[str]:
    thing = getattr(iterqc, name)
    yield f"## {name}"
    if inspect.isfunction(thing) or thing is iterqc.Study:
        yield f"```python\n{signature(name, thing)}\n```"
    yield from prose(thing)
    own = vars(thing) if inspect.isclass(thing) else {}
    for member in METHODS.get(name, [each for each in own if not each.startswith("_")]):
        value = getattr(thing, member)
        if isinstance(value, property) and value.__doc__:
            yield f"**`{member}`**: " + "\n\n".join(prose(value))
        elif inspect.isfunction(value) and value.__doc__:
            yield f"**`{signature(member, value)}`**: " + "\n\n".join(prose(value))


def page() -> str:
    names = [name for name in iterqc.__all__ if not name.startswith("_")]
    names.sort(key=lambda name: name[0].isupper())
    return "\n\n".join([HEAD.strip(), *(part for name in names for part in entry(name))]) + "\n"


if __name__ == "__main__":
    Path(__file__).with_suffix(".md").write_text(page(), encoding="utf-8")

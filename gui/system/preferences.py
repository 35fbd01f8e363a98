"""What the program remembers between starts: one small, versioned JSON file.

A module declares `FOLDED = Preference("window.folded", True)` and calls `get` and `set`.
A key keeps its meaning for ever; a new meaning takes a new key. So every release reads the file of
every other, and keeps the keys that it does not know.
"""

import contextlib
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

from iterqc._model.atomic import atomic_write
from iterqc._model.errors import InputError
from iterqc.gui.system.folders import settings_folder

VERSION = 1

T = TypeVar("T", bool, int, float, str, tuple[str, ...])


@dataclass(frozen=True)
class Preference(Generic[T]):
    """One remembered value, of the same type as its default. Each call reads the file."""

    key: str
    default: T

    def get(self) -> T:
        """The stored value, or the default if there is none of the right type."""
        value: Any = _read()["values"].get(self.key)
        if isinstance(value, list) and all(isinstance(item, str) for item in value):
            value = tuple(value)
        elif type(value) is int and isinstance(self.default, float):
            value = float(value)
        return value if type(value) is type(self.default) else self.default

    def set(self, value: T) -> None:
        """Stores the value at once, on top of what other open windows have stored."""
        stored = _read()
        stored["values"][self.key] = value
        # A read-only or full home folder must not get in the way of the work.
        with contextlib.suppress(OSError, InputError):
            settings_folder().mkdir(parents=True, exist_ok=True)
            with atomic_write(settings_file()) as file:
                file.write(json.dumps(stored, indent=2, sort_keys=True).encode() + b"\n")


ANIMATE = Preference("playback.animate", True)


def settings_file() -> Path:
    return settings_folder() / "settings.json"


def _read() -> dict[str, Any]:
    try:
        stored = json.loads(settings_file().read_bytes())
    except (OSError, ValueError, RecursionError):
        stored = None
    if isinstance(stored, dict) and isinstance(stored.get("values"), dict):
        return {"version": VERSION} | stored
    return {"version": VERSION, "values": {}}

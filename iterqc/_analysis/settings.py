"""What an analysis can be told. One description serves the library, the flags and the window."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from iterqc._analysis.limits import whole_number
from iterqc._model.errors import InputError
from iterqc._model.gamma import DEFAULT_GAMMA, format_gamma, parse_gamma
from iterqc._model.names import resolve
from iterqc._model.network import Network
from iterqc._model.result import NodeSet
from iterqc._model.wording import around


@dataclass(frozen=True, kw_only=True)
class Setting:
    """Attributes:
    help: For `--help`, and as a tooltip.
    parse: Checks a given value, and returns it as the question holds it.
    say: The value in a few words, or "" if it is not worth a mention.
    flag: What `argparse` needs to know, besides the help and the default.
    wording: For a number in the window, with {} where the number goes.
    span: For a number in the window, the least and the most.
    choices: For a list in the window, the words for each value.
    offered: In place of `choices`, if they depend on the network.
    """

    default: Any
    help: str
    parse: Callable[[Any, Network], Any]
    say: Callable[[Any], str]
    flag: Mapping[str, Any] = field(default_factory=dict)
    wording: str = ""
    span: tuple[int, int] | None = None
    choices: Mapping[Any, str] = field(default_factory=dict)
    offered: Callable[[Network], Mapping[Any, str]] | None = None

    @property
    def has_control(self) -> bool:
        return bool(self.span or self.choices or self.offered)


def setting(described: Setting) -> Any:
    """Declares a field of a Question as a setting."""
    return field(default=described.default, metadata={Setting: described})


def number(
    default: int | None,
    what: str,
    wording: str,
    *,
    least: int = 1,
    most: int | None = None,
    span: tuple[int, int] | None = None,
    otherwise: str = "",
) -> Any:
    """A whole number. The window offers it only if it has a `span`.

    `otherwise` says what a default of None means.
    """

    def parse(value: Any, _: Network) -> int | None:
        return None if value is default is None else whole_number(value, what, least, most)

    return setting(
        Setting(
            default=default,
            help=what + f" (default: {otherwise})" * bool(otherwise),
            parse=parse,
            say=lambda value: "" if value is None else wording.format(value),
            flag={"type": int, "metavar": "N"},
            wording=wording,
            span=span,
        )
    )


def choice(what: str, help: str, choices: Mapping[Any, str]) -> Any:
    """One of several values, the first by default."""
    names, default = [value for value in choices if value], next(iter(choices))

    def parse(value: Any, _: Network) -> Any:
        if value not in list(choices):
            raise InputError(f"There is no {what} “{value}”; choose from {', '.join(names)}.")
        return value

    return setting(
        Setting(
            default=default,
            help=help,
            parse=parse,
            say=lambda value: "" if value == default else choices[value].lower(),
            flag={"choices": names},
            choices=choices,
        )
    )


def parse_gammas(values: Any) -> tuple[Fraction, ...]:
    """One γ or several, ascending."""
    several = isinstance(values, Iterable) and not isinstance(values, str)
    gammas = sorted(set(map(parse_gamma, values if several else [values])))
    if not gammas:
        raise InputError("A sweep needs at least one value of γ.")
    return tuple(gammas)


GAMMA = Setting(
    default=DEFAULT_GAMMA,
    help="The share of the others that each member touches, 0.5 to 1",
    parse=lambda value, _: parse_gamma(value),
    say=lambda gamma: f"γ = {format_gamma(gamma)}",
    flag={"metavar": "G"},
)
INCLUDE = Setting(
    default=NodeSet(),
    help="Consider only groups that hold this id or label; may be repeated",
    parse=lambda names, network: NodeSet.of(network, resolve(network, names)),
    say=lambda nodes: around(nodes.labels).strip(),
    flag={"metavar": "NAME", "action": "append"},
)

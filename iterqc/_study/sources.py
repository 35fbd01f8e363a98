"""A study's networks, and the graphs that are cut from them."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from iterqc._analysis.question import Scope
from iterqc._model.errors import InputError
from iterqc._model.measured import among
from iterqc._model.network import Network
from iterqc._model.several import roster, united
from iterqc._study.storage import Recent

_AT_HAND = 4


class Sources(Mapping[int, Network]):
    """By number, each before any cut-off. It never changes, so any thread may use it."""

    def __init__(self, networks: Iterable[Network], known: Network | None = None) -> None:
        """`known` is their roster, if that is at hand."""
        self._by_number = {network.number: network for network in networks}
        self._cut: Recent[Network] = Recent(_AT_HAND)
        self.first = next(iter(self._by_number.values()))
        self.roster = known or roster(list(self._by_number.values()))

    @staticmethod
    def of(network: Network) -> "Sources":
        """Those that it was made from. It need not be cut again."""
        sources = Sources(
            (part.uncut or part for part in network.parts or [network]), network.uncut
        )
        sources._cut.get(Scope.of(network), lambda: network)
        return sources

    def __getitem__(self, number: int) -> Network:
        return self._by_number[number]

    def __iter__(self) -> Iterator[int]:
        return iter(self._by_number)

    def __len__(self) -> int:
        return len(self._by_number)

    def replacing(self, network: Network) -> "Sources":
        """The new one may differ in its name and its aliases, and in nothing else."""
        return Sources((self._by_number | {network.number: network}).values())

    def with_aliases_of(self, named: Network) -> "Sources":
        """`named` is one of them with more aliases; or the roster, whose go to the first."""
        own = self.get(named.number, self.first)
        return self.replacing(replace(own, glossary=named.glossary) if len(self) > 1 else named)

    def covers(self, scope: Scope) -> bool:
        return all(number in self for number in scope.numbers)

    def is_cut(self, scope: Scope) -> bool:
        """Whether the network of this scope is already built."""
        source = self.get(scope.numbers[0], self.first)
        whole = not (scope.hits or scope.cutoffs) and scope.min_score in (None, source.min_score)
        return whole or scope in self._cut

    def network(self, scope: Scope) -> Network:
        if scope.hits is not None:
            whole = self.network(replace(scope, hits=None))
            return self._cut.get(scope, lambda: among(whole, scope.hits))
        if not self.covers(scope):
            raise InputError("That is about a network which is not in this study.")
        if scope.cutoffs:
            parts = (self._part(*pick) for pick in scope.picks.items())
            return self._cut.get(scope, lambda: united(list(parts), scope.at_least))
        source = self[scope.numbers[0]]
        if scope.min_score in (None, source.min_score):
            return source
        return self._cut.get(scope, lambda: source.with_min_score(scope.min_score))

    def _part(self, number: int, cutoff: float | None) -> Network:
        source = self[number]
        try:
            return source if cutoff in (None, source.min_score) else source.with_min_score(cutoff)
        except InputError as error:
            raise InputError(f"{source.name}: {error}") from error

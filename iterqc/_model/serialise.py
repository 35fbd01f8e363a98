"""Values as JSON-able data and arrays, and back, for the files that store them.

A dataclass is stored by its fields, so stored files depend on those: add fields with a default,
but never rename or drop one.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, get_origin

import numpy as np
from cattrs import Converter
from numpy.typing import NDArray

from iterqc._model.account import Account, Source
from iterqc._model.errors import InputError
from iterqc._model.gamma import format_gamma, parse_gamma
from iterqc._model.glossary import LACKING, Aliases, Glossary, Precedence
from iterqc._model.ids import IntegerIds, spelt
from iterqc._model.layering import MOST_NETWORKS
from iterqc._model.network import Network
from iterqc._model.several import layer, united

DAMAGE = (ArithmeticError, AttributeError, LookupError, TypeError, ValueError)
"""What decoding raises when the data makes no sense."""


def strict_converter() -> Converter:
    """cattrs would otherwise take "3" for a count and None for a name."""
    made = Converter(detailed_validation=False)
    for kind in (bool, int, str):
        made.register_structure_hook(kind, _exactly)
    made.register_unstructure_hook(Fraction, format_gamma)
    made.register_structure_hook(Fraction, lambda text, _: parse_gamma(text))
    made.register_structure_hook_func(_is_array, lambda values, _: np.asarray(values))
    return made


def _exactly(value: Any, kind: type) -> Any:
    if (isinstance(value, int) and value < 0) or type(value) is not kind:
        raise TypeError(value)
    return value


def _is_array(kind: Any) -> bool:
    return get_origin(kind) in (np.ndarray, NDArray)


_converter = strict_converter()
_TEXTS_BY_NODE = ("descriptions", "uniprot", "entrez")
_OF_ALIASES = {"keys": np.int64, "nodes": np.int32, "precedences": np.uint8}


def network_to_data(network: Network, *, with_uncut: bool = True) -> dict[str, Any]:
    """`with_uncut` stores what further work needs: the edges below the cut-off, the glossary."""
    stored = network.uncut if with_uncut and network.uncut and not network.parts else network
    arrays: dict[str, NDArray[Any]] = {"edges": stored.edges}
    data: dict[str, Any] = {
        "name": network.name,
        "node_word": network.node_word,
        "score_name": network.score_name,
        "suggested_cutoffs": list(network.suggested_cutoffs),
        "min_score": network.min_score,
        "uncut": stored is not network,
        "account": _converter.unstructure(stored.account),
        "source": _converter.unstructure(network.source),
        "arrays": arrays,
    }
    if stored.scores is not None:
        arrays["scores"] = stored.scores
    if isinstance(stored.ids, IntegerIds):
        arrays["ids"] = stored.ids.values
        data["ids_as_text"] = stored.ids.as_text
    else:
        data["ids"] = storable(stored.ids)
    if stored.labels != spelt(stored.ids):
        data["labels"] = list(stored.labels)
    if with_uncut and (glossary := _glossary_to_data(stored)):
        data["glossary"] = glossary
    if layering := network.layering:
        layers = (layer(network, at) for at in range(layering.count))
        data["parts"] = [network_to_data(each, with_uncut=False) for each in layers]
        data["at_least"] = layering.at_least
    return data


def network_from_data(data: Mapping[str, Any]) -> Network:
    """Undo `network_to_data`, trusting nothing. The arrays may be lists, with None for NaN."""
    try:
        if "parts" in data:
            return _union(data)
        arrays, ids = data["arrays"], ids_from_data(data)
        min_score = None if data["min_score"] is None else float(data["min_score"])
        network = Network(
            ids,
            tuple(map(str, data["labels"])) if "labels" in data else spelt(ids),
            np.asarray(arrays["edges"]),
            np.asarray(arrays["scores"], np.float64) if "scores" in arrays else None,
            str(data["name"]),
            account=_converter.structure(data["account"], Account),
            source=_converter.structure(data["source"], Source) if data["source"] else None,
            node_word=str(data["node_word"]),
            score_name=str(data["score_name"]),
            suggested_cutoffs=tuple(map(float, data["suggested_cutoffs"])),
            min_score=None if data["uncut"] else min_score,
            glossary=_glossary(data.get("glossary", {}), ids),
        )
        return network.with_min_score(min_score) if data["uncut"] else network
    except DAMAGE as error:
        raise InputError("The stored network is damaged.") from error


def _union(data: Mapping[str, Any]) -> Network:
    parts = [replace(network_from_data(part), number=at) for at, part in enumerate(data["parts"])]
    if not 1 < len(parts) <= MOST_NETWORKS or any(part.parts for part in parts):
        raise ValueError(len(parts))
    return united(parts, _converter.structure(data["at_least"], int))


def storable(ids: Sequence[Any]) -> list[str | int]:
    return [node if isinstance(node, str | int) else str(node) for node in ids]


def ids_from_data(data: Mapping[str, Any]) -> IntegerIds | tuple[Any, ...]:
    if "ids" in data:
        if not all(isinstance(node, str | int) for node in data["ids"]):
            raise TypeError
        return tuple(data["ids"])
    values = np.asarray(data["arrays"]["ids"], np.int64)
    if values.ndim != 1 or (values[1:] <= values[:-1]).any():
        raise ValueError
    return IntegerIds(values, as_text=bool(data["ids_as_text"]))


def _glossary_to_data(network: Network) -> dict[str, Any]:
    """By position in `ids`, because not every id can be a key in JSON."""
    glossary = network.glossary
    data: dict[str, Any] = {
        name: [texts.get(node, "") for node in network.ids]
        for name in _TEXTS_BY_NODE
        if (texts := getattr(glossary, name))
    }
    if glossary.aliases is not None:
        aliases = glossary.aliases.among(network.ids)
        data["aliases"] = {name: getattr(aliases, name) for name in _OF_ALIASES}
        data["alias_files"] = _converter.unstructure(glossary.alias_files, list[Source])
    return data


def _glossary(data: Mapping[str, Any], ids: Sequence[Any]) -> Glossary:
    texts: dict[str, Any] = {
        name: {
            node: text
            for node, text in zip(ids, _converter.structure(data[name], list[str]), strict=True)
            if text
        }
        for name in _TEXTS_BY_NODE
        if name in data.keys()  # noqa: SIM118 (a list has no keys, and is damage)
    }
    if "aliases" not in data:
        return Glossary(**texts)
    keys, nodes, precedences = (
        np.asarray(data["aliases"][name]).astype(kind, casting="equiv", copy=False)
        for name, kind in _OF_ALIASES.items()
    )
    if keys.ndim != 1 or not keys.shape == nodes.shape == precedences.shape:
        raise ValueError
    in_range = (
        nodes.min() >= LACKING and nodes.max() < len(ids) and precedences.max() < len(Precedence)
    )
    if not in_range or (keys[1:] < keys[:-1]).any() or keys[0] < 0:
        raise ValueError
    return Glossary(
        aliases=Aliases(ids, keys, nodes, precedences),
        alias_files=_converter.structure(data["alias_files"], tuple[Source, ...]),
        **texts,
    )

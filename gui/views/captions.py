"""The words that go with the views: tooltips and the titles of figures."""

from itertools import compress
from textwrap import shorten

import numpy as np

from iterqc._analysis.changes import ChangesQuestion
from iterqc._analysis.question import Scope
from iterqc._model.account import counted
from iterqc._model.family import extent
from iterqc._model.gamma import format_gamma
from iterqc._model.several import names_of, present
from iterqc._model.table import spell
from iterqc._model.wording import around, some_of
from iterqc.gui.session import Session

_LONGEST_DESCRIPTION = 240
_MOST_MODULES = 3


def describe(session: Session, node: int) -> str:
    network, members = session.network, session.members
    u, v = network.edges.T
    partners = np.concatenate([v[u == node], u[v == node]])
    name, node_id = network.labels[node], str(network.ids[node])
    lines = [name if name == node_id else f"{name} ({node_id})", counted(len(partners), "partners")]
    if len(members):
        inside = np.count_nonzero(np.isin(partners, members))
        whose = "family" if session.style.family else "group"
        lines[-1] += f", {inside:,} in the {whose}"
        lines.append(f"A member of the {whose}" if node in members else "Not a member")
    if description := network.glossary.descriptions.get(network.ids[node]):
        lines.insert(1, shorten(description, _LONGEST_DESCRIPTION, placeholder="…"))
    if lacking := network.parts and list(compress(names_of(network), ~present(network)[:, node])):
        lines.append(f"Not measured in {some_of(lacking)}")
    if (column := session.style.column) is not None:
        value = column.cell(node)
        shown = (
            "no value" if value is None else f"{value:.4g}" if isinstance(value, float) else value
        )
        if session.style.family:
            shown = spell(value or 0.0, column.name)
        lines.append(f"{column.name}: {shown}")
    holding = [module for module in session.style.modules if node in module.nodes]
    lines += [f"Module {each.place + 1:,}: {each.name}" for each in holding[:_MOST_MODULES]]
    if len(holding) > _MOST_MODULES:
        lines.append(f"and {len(holding) - _MOST_MODULES:,} more")
    return "\n".join(lines)


def _searched(session: Session, *, dense: bool = True) -> str:
    """`dense` is whether what is shown was asked to be dense in several networks."""
    network, scope = session.network, Scope.of(session.network)
    said = [network.name or "Network"]
    if network.parts:
        said[0] += f" ({scope.listed})" * any(cutoff is not None for cutoff in scope.cutoffs)
        said.append(f"dense in {scope.needed}" * dense)
    return ", ".join(filter(None, (*said, str(Scope(scope.min_score, scope.hits)))))


def map_title(session: Session) -> str:
    caption = session.style.modules_caption
    return f"{_searched(session)}: {caption[:1].lower()}{caption[1:]}"


def branch_title(session: Session) -> str:
    """Empty unless a branch is stepped into."""
    if (sight := session.playhead.sight) is None:
        return ""
    tree, sought = sight.subproblem.tree, sight.branch.target
    root = session.network.labels[tree.root]
    search = f"the search for a {tree.k:,}-plex of {sought:,} from root {root}"
    return f"{_searched(session)}: a branch of {search}"


def figure_title(session: Session) -> str:
    """Says what was asked, and claims "largest" only where that is proven."""
    network, subject = session.network, session.subject
    name = _searched(session, dense=not subject or subject.source != ChangesQuestion.name)
    if subject is None or not subject.group.size:
        return name + ": search under way" * session.running
    group = subject.group
    size = f"{counted(group.size, network.node_word)} at γ = {format_gamma(group.gamma)}"
    if family := subject.shaded:
        size = f"{extent(family)}{around(subject.required)} at γ = {format_gamma(group.gamma)}"
    size += ", not proven largest" * (not group.proven)
    if subject.title:
        known = session.stylist.name
        what = f", {known.text}" if known and known.basis in ("term", "user") else ""
        return f"{name}: {subject.title}{what} ({size})"
    kind = "largest group" if group.proven else "best group found"
    return f"{name}: {kind}{around(subject.required)}, {size}"

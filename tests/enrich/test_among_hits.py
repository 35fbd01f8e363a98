"""Among hits, the background is what could have been a hit."""

import random
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import pytest
from scipy import stats

import iterqc
from iterqc import InputError, Network
from iterqc._analysis.terms import terms_sentence
from iterqc._enrich import enrichment
from iterqc._enrich.reading import read_annotations
from iterqc._model.measured import among
from iterqc._model.progress import Progress
from support.changes import changed

GENES = [f"G{n}" for n in range(200)]
WHOLE = Network.from_edges(list(pairwise(GENES)))


def gmt(folder, terms):
    path = folder / "terms.gmt"
    path.write_text("\n".join("\t".join([term, "", *genes]) for term, genes in terms.items()))
    return path


@pytest.mark.parametrize("lists_non_hits", [True, False])
@pytest.mark.parametrize("seed", range(4))
def test_p_and_fdr_agree_with_scipy(tmp_path, seed, lists_non_hits):
    draw = random.Random(seed)
    terms = {f"T{n}": set(draw.sample(GENES, draw.randint(1, 30))) for n in range(20)}
    measured = draw.sample(GENES, 120)
    hits, members = measured[:40], set(measured[:15])
    changes = {gene: 2 * (gene in hits) for gene in (measured if lists_non_hits else hits)}
    network = among(WHOLE, changed(WHOLE, changes))
    found = iterqc.enrich(network, members, gmt(tmp_path, terms))

    background = set().union(*terms.values()) & set(measured if lists_non_hits else GENES)
    cut = {term: kept for term, some in terms.items() if (kept := some & background)}
    drawn = len(members & background)
    p = [
        stats.hypergeom.sf(len(each & members) - 1, len(background), len(each), drawn)
        for each in cut.values()
    ]
    by_id = {term.id: term for term in found.terms}
    assert (found.background, found.matched, set(by_id)) == (len(background), drawn, set(cut))
    assert [by_id[term].p for term in cut] == pytest.approx(p, rel=1e-9)
    assert [by_id[term].fdr for term in cut] == pytest.approx(stats.false_discovery_control(p))
    for term in found.terms:
        assert {network.ids[node] for node in term.indices} == cut[term.id] & members
    kind = "measured and annotated" if lists_non_hits else "annotated"
    name = f"the {len(background)} {kind} nodes in the whole network"
    assert f"The background is {name}." in terms_sentence(found, network)


def test_one_matching_serves_every_rule_on_every_thread(tmp_path, monkeypatch):
    annotations = read_annotations(gmt(tmp_path, {"A": GENES[:9], "B": GENES}), None, Progress())
    calls, match = [], enrichment.annotated_nodes
    monkeypatch.setattr(enrichment, "annotated_nodes", lambda *a: calls.append(a) or match(*a))
    changes = {gene: at for at, gene in enumerate(GENES)}

    def hits_of_a(limit):
        network = among(WHOLE, changed(WHOLE, changes, f"change<{limit}"))
        found = enrichment.background_of(network, annotations).test(range(network.node_count))
        return found.terms[0].hits

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(hits_of_a, range(1, 10))) == list(range(1, 10))
    assert len(calls) == 1


def test_annotations_that_miss_every_measured_gene_are_refused(tmp_path):
    network = among(WHOLE, changed(WHOLE, {"G0": 2, "G1": 2, "G2": 0}))
    with pytest.raises(InputError, match="has none of the measured genes"):
        iterqc.enrich(network, ["G0"], gmt(tmp_path, {"A": GENES[50:60]}))

import json
import random
from itertools import pairwise
from threading import Event

import numpy as np
import pytest
from scipy import stats

import iterqc
from iterqc import Cancelled, InputError, Network
from iterqc._cli.main import main
from iterqc._enrich.enrichment import Background
from iterqc._enrich.name_list import read_names
from iterqc._enrich.statistics import log_tail
from support.data import shared


def chain(names, labels=None):
    return Network.from_edges(list(pairwise(names)), labels=labels)


def gmt(path, terms):
    lines = ["\t".join([term, "", *genes]) for term, genes in terms.items()]
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


GENES = [f"G{n}" for n in range(20)]
TERMS = {"same": GENES[:5]} | {f"other{n}": GENES[5 + n : 12 + n] for n in range(9)}


def test_one_term_equal_to_the_group_and_nine_that_miss_it(tmp_path):
    found = iterqc.enrich(chain(GENES), GENES[:5], gmt(tmp_path / "t.gmt", TERMS))
    first, *rest = found.terms
    assert (first.id, first.hits, first.term_size, first.fold) == ("same", 5, 5, 4)
    assert (first.p, first.fdr) == pytest.approx((1 / 15504, 10 / 15504), rel=1e-13)
    assert [(term.hits, term.p, term.fdr) for term in rest] == [(0, 1, 1)] * 9


def test_the_background_is_the_networks_annotated_genes(tmp_path):
    terms = TERMS | {"same": [*GENES[:5], "ABSENT"], "elsewhere": ["ABSENT", "GONE"]}
    network = chain([*GENES, "BARE1", "BARE2"])
    members = [*GENES[:5], "g0", "BARE1", "TYPO"]
    found = iterqc.enrich(network, members, gmt(tmp_path / "t.gmt", terms))
    assert (found.group_size, found.matched, found.background, len(found.terms)) == (6, 5, 20, 10)
    assert (found.unknown, found.unannotated) == (("TYPO",), ("BARE1",))
    assert found.terms[0].fdr == pytest.approx(10 / 15504)


@pytest.mark.parametrize("seed", range(12))
def test_p_and_fdr_agree_with_scipy(tmp_path, seed):
    draw = random.Random(seed)
    genes = [f"G{n}" for n in range(draw.choice([6, 40, 900]))]
    pool = [*genes, "X", "Y"]
    terms = {
        f"T{n}": draw.sample(pool, draw.randint(1, len(pool)) // (n % 7 + 1)) for n in range(30)
    }
    members = set(draw.sample(genes, draw.randint(1, len(genes)))) | set(terms["T6"]) - {"X", "Y"}
    found = iterqc.enrich(chain(genes), members, gmt(tmp_path / "t.gmt", terms))
    cut = {term: kept for term, some in terms.items() if (kept := set(some) & set(genes))}
    background = set().union(*cut.values())
    drawn = len(members & background)
    p = [
        stats.hypergeom.sf(len(some & members) - 1, len(background), len(some), drawn)
        for some in cut.values()
    ]
    expected = dict(zip(cut, zip(p, stats.false_discovery_control(p), strict=True), strict=True))
    assert {term.id for term in found.terms} == set(cut)
    for term in found.terms:
        assert (term.p, term.fdr) == pytest.approx(expected[term.id], rel=1e-9, abs=0)
        assert set(term.members) == cut[term.id] & members
    assert all(a.p <= b.p for a, b in pairwise(found.terms))


def test_terms_keep_their_order_below_the_smallest_float():
    tails = log_tail(np.array([300, 290]), np.array([300, 300]), 300, 20_000)
    assert tails[0] < tails[1] < -800
    assert tails[1] == pytest.approx(stats.hypergeom.logsf(289, 20_000, 300, 300))


def test_names_match_by_id_by_bare_id_by_label_and_in_any_case(tmp_path):
    ids = ["4932.YA", "4932.YB", "4932.YC", "uniprotkb:P1", "Trp53", "none"]
    network = chain(ids, {"4932.YC": "RPN1"})
    path = gmt(tmp_path / "t.gmt", {"T": ["4932.YA", "YB", "RPN1", "YC", "P1", "TRP53"]})
    found = iterqc.enrich(network, ids, path)
    assert set(found.terms[0].members) == set(ids[:5])
    assert found.terms[0].term_size == 5
    assert found.notes == ("1 node matched by a synonym, or in other upper and lower case.",)


def test_genes_that_differ_only_in_case_stay_apart(tmp_path):
    path = gmt(tmp_path / "t.gmt", {"Notch": ["Dl", "N"]})
    assert iterqc.enrich(chain(["dl", "Dl", "N"]), ["dl", "Dl"], path).unannotated == ("dl",)


def test_another_organism_and_unknown_members_get_a_message(tmp_path):
    path = gmt(tmp_path / "t.gmt", TERMS)
    with pytest.raises(InputError, match=r"No name in the network \(A, B, C.*\(G0, G1, G2"):
        iterqc.enrich(chain("ABC"), ["A"], path)
    with pytest.raises(InputError, match=r"No member .* Did you mean G1"):
        iterqc.enrich(chain(GENES), ["G1x"], path)


def test_stop(tmp_path):
    stop = Event()
    stop.set()
    with pytest.raises(Cancelled):
        iterqc.enrich(chain(GENES), GENES, gmt(tmp_path / "t.gmt", TERMS), stop=stop)


@pytest.mark.parametrize(
    "text",
    [
        "RPN1\nADE5,7\nNA\n",
        "\ufeffGene symbol\r\n RPN1 \r\n\r\nADE5,7\r\nNA",
        'RPN1,"ADE5,7", NA',
        "RPN1\tADE5,7\tNA",
        '# mine\n"RPN1";\n"ADE5,7";\n"NA";\n',
        'My genes\nName,Id,Partners\nRPN1,x,7\n"ADE5,7",y,7\nNA,z,7',
    ],
)
def test_a_list_of_names_as_people_save_it(tmp_path, text):
    (tmp_path / "names").write_text(text, encoding="utf-8")
    network = chain(["RPN1", "ADE5,7", "NA", "7"])
    assert read_names(tmp_path / "names", network) == ["RPN1", "ADE5,7", "NA"]


def test_the_command(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "net.txt").write_text("".join(f"{a}\t{b}\n" for a, b in pairwise(GENES)))
    (tmp_path / "names.txt").write_text("\n".join([*GENES[:5], "TYPO"]))
    gmt(tmp_path / "t.gmt", TERMS)
    command = ["enrich", "net.txt", "--members", "names.txt", "--annotations", "t.gmt"]
    assert main([*command, "--json", "--output", "terms.csv"]) == 0
    out, err = capsys.readouterr()
    first = json.loads(out)["terms"][0]
    assert [first[key] for key in ("id", "name", "hits", "term_size")] == ["same", "same", 5, 5]
    assert (first["p"], first["fdr"]) == pytest.approx((1 / 15504, 10 / 15504))
    assert "5 of 5 in the group, 20 of 20" in err and "Not in the network: TYPO" in err
    assert len((tmp_path / "terms.csv").read_bytes().splitlines()) == 2
    assert main(command) == 0
    assert "6.4e-05  6.4e-04  G0, G1" in capsys.readouterr().out
    assert main([*command[:-1], "absent.gmt"]) == 1
    assert "absent.gmt" in capsys.readouterr().err


def test_the_group_around_rpn1_is_the_proteasome():
    links = shared("biology/4932.protein.physical.links.v12.0.txt.gz")
    network = iterqc.read(links, min_score=700)
    group = iterqc.solve(network, include=["RPN1"])
    found = iterqc.enrich(network, group, shared("biology/yeast-go_slim_mapping.tab.gz"))
    assert found.matched == group.size
    assert any("proteasome" in term.name for term in found.terms[:3])


def test_annotations_of_another_organism_are_doubted_wherever_they_are_used(tmp_path):
    shared_names = [f"RPL{n}" for n in range(1, 6)]
    yeast = chain(shared_names + [f"YAL{n:03}W" for n in range(20)])
    human = [f"SLC{n}A1" for n in range(20)]
    path = gmt(tmp_path / "t.gmt", {"ribosome": shared_names, "transport": human})
    study = iterqc.Study(yeast, annotations=path)
    for warnings in (
        iterqc.enrich(yeast, shared_names, path).warnings,
        Background(yeast, study.matching(study.annotations)).test([0]).warnings,
    ):
        assert len(warnings) == 1 and "human genes" in warnings[0] and "yeast genes" in warnings[0]
    # Ribosomal proteins alone are spelt like yeast's, whoever has them.
    ribosome = [f"RPL{n}" for n in range(1, 11)]
    path = gmt(tmp_path / "t.gmt", {"ribosome": ribosome, "transport": human})
    assert not iterqc.enrich(chain(ribosome), ribosome, path).warnings

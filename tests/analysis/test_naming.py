"""What groups are called."""

from dataclasses import replace
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

import iterqc
from iterqc import Network
from iterqc._analysis.context import Context, group_key
from iterqc._analysis.naming import name_group, name_groups, name_parts
from iterqc._analysis.phrases import Phrases
from iterqc._analysis.short_names import LONGEST, short
from iterqc._enrich.reading import read_annotations
from iterqc._model.glossary import Glossary
from iterqc._model.progress import Progress
from support.data import shared

LARGE = [f"RPL{n}" for n in range(1, 13)]
SMALL = [f"RPS{n}" for n in range(1, 9)]
OTHERS = [f"X{n}" for n in range(300)]
PLAIN = Network.from_edges(list(pairwise(LARGE + SMALL + OTHERS)))
DESCRIPTIONS = {
    **{gene: f"60S ribosomal protein L{n}; binds RNA." for n, gene in enumerate(LARGE)},
    **{gene: f"40S ribosomal protein S{n}; binds RNA." for n, gene in enumerate(SMALL)},
    **{gene: f"Putative protein {n}; binds RNA." for n, gene in enumerate(OTHERS)},
}
DESCRIBED = replace(PLAIN, glossary=Glossary(descriptions=DESCRIPTIONS))


def nodes(genes, network=PLAIN):
    return [list(network.labels).index(gene) for gene in genes]


def name(genes, context=None, network=PLAIN):
    return name_group(network, nodes(genes, network), context or Context())


@pytest.fixture
def terms(tmp_path):
    def context(**genes):
        path = tmp_path / "terms.gmt"
        genes = {"anything": LARGE + SMALL + OTHERS} | genes
        path.write_text("\n".join("\t".join([term, "", *some]) for term, some in genes.items()))
        return Context(read_annotations(path, None, Progress()))

    return context


def test_the_user_comes_before_terms_descriptions_and_members(terms):
    group, context = LARGE + SMALL, terms(ribosome=LARGE + SMALL)
    own = replace(context, names={group_key(group): "Mine"})
    assert name(group, own, DESCRIBED)[:2] == ("Mine", "user")
    assert name(group, own).term.name == "ribosome"
    assert name(group, context, DESCRIBED)[:2] == ("Ribosome", "term")
    assert name(group, terms(), DESCRIBED)[:2] == ("Ribosomal protein", "descriptions")
    assert name(group)[:2] == ("RPL, RPS", "members")
    assert name(OTHERS[8:12], network=DESCRIBED)[:2] == ("X8, X9 +2", "members")
    assert name([]).text == ""


def test_of_equally_good_terms_the_one_that_fits_best_is_taken(terms):
    group = LARGE + SMALL
    found = name(group, terms(translation=group[:17], ribosome=group[:19] + OTHERS[:5]))
    assert (found.top.name, found.term.name, found.text) == ("translation", "ribosome", "Ribosome")


def test_a_term_of_a_few_members_names_nothing(terms):
    found = name(LARGE + SMALL, terms(stalk=LARGE[:4]))
    assert (found.text, found.term.name) == ("RPL, RPS", "stalk")


def test_a_few_of_a_large_family_have_its_name():
    ids = [f"X{n}" for n in range(2000)]
    texts = {gene: f"Olfactory receptor {n}" if n < 90 else "Unknown" for n, gene in enumerate(ids)}
    network = replace(
        Network.from_edges(list(pairwise(ids))), glossary=Glossary(descriptions=texts)
    )
    assert name(ids[:4], network=network).text == "Olfactory receptor"


def test_a_term_that_has_only_its_id_names_nothing(terms):
    assert name(LARGE, terms(**{"GO:0022625": LARGE})).text == "RPL"


def test_a_cut_that_leaves_no_annotated_gene_still_has_names(terms):
    context = terms()
    strangers = Network.from_edges([("a", "b")])
    assert name_group(strangers, [0, 1], context).text == "a, b"


@pytest.mark.parametrize(
    "spelling", ["YDR{:03}W", "ENSG00000{}", "node{}"], ids=lambda text: text[:4]
)
def test_serial_numbers_have_no_stem(spelling):
    ids = [spelling.format(n) for n in range(100, 160)]
    network = Network.from_edges(list(pairwise(ids)))
    assert name(ids[:4], network=network).text == f"{ids[0]}, {ids[1]} +2"


def test_parts_are_named_by_what_sets_them_apart(terms):
    parts = [nodes(LARGE), nodes(SMALL)]
    context = terms(ribosome=LARGE + SMALL, large=LARGE + OTHERS[:20], small=SMALL)
    assert name_parts(PLAIN, parts, context) == ["Large", "Small"]
    described = name_parts(DESCRIBED, parts, terms(ribosome=LARGE + SMALL))
    assert described == ["60S ribosomal protein", "40S ribosomal protein"]
    assert name_parts(PLAIN, parts, Context()) == ["RPL", "RPS"]
    assert name_parts(DESCRIBED, [nodes(LARGE[:6]), nodes(LARGE[6:])], context) == ["", ""]


def test_namesakes_are_told_apart(terms):
    groups = [nodes(each) for each in (LARGE[:6], SMALL, LARGE[5:], LARGE[6:], LARGE[6:])]
    found = [n.text for n in name_groups(PLAIN, groups, terms(ribosome=LARGE + SMALL), Progress())]
    assert found[:3] == ["Ribosome", "Ribosome (RPS)", "Ribosome (RPL6)"] and len(set(found)) == 5


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        ("mRNA splicing (GO:0000398)", "mRNA splicing"),
        ("Exosome (CORUM 789)", "Exosome"),
        ("HALLMARK_DNA_REPAIR", "HALLMARK DNA REPAIR"),
        ("Ubiquitin E3 ligase (ASB7, TCEB1, TCEB2, CUL5, RNF7) (CORUM 210)", "Ubiquitin E3 ligase"),
        (
            "transcription elongation from the RNA polymerase",
            "Transcription elongation from the RNA…",
        ),
    ],
)
def test_terms_are_tidied(term, expected):
    assert short(term) == expected


@given(st.text(min_size=1))
def test_any_term_becomes_a_short_name(text):
    assert 0 < len(short(text)) <= LONGEST


@given(st.lists(st.lists(st.sampled_from(["of", "subunit", "β", ";", "(", "a1", "İ", "_", ""]))))
def test_any_descriptions_can_be_read(texts):
    phrases = Phrases({at: " ".join(words) for at, words in enumerate(texts)})
    found, hits = phrases.tally(range(len(texts)))
    assert all(map(phrases.text, found)) and hits.tolist() == phrases.sizes[found].tolist()


def test_yeasts_largest_group_is_the_ribosome():
    network = iterqc.read(shared("biology/4932.protein.physical.links.v12.0.txt.gz"), min_score=700)
    slim = read_annotations(shared("biology/yeast-go_slim_mapping.tab.gz"), None, Progress())
    found = name_group(network, iterqc.solve(network).indices, Context(slim))
    assert "ribosome" in found.text
    assert name_group(network, iterqc.solve(network).indices, Context()).text == "Ribosomal protein"

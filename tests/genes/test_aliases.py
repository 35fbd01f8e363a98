"""Aliases and descriptions: reading them, finding nodes by them, and keeping them."""

import gzip
import pickle

import numpy as np
import pytest

import iterqc
from iterqc import InputError
from iterqc._enrich.matching import annotated_nodes, cut_to
from iterqc._enrich.name_list import read_names
from iterqc._enrich.reading import read_annotations
from iterqc._model.genes import Fate
from iterqc._model.glossary import key_of, keys_of
from iterqc._model.names import explain, find
from iterqc._model.progress import Progress
from iterqc._model.serialise import network_from_data, network_to_data
from iterqc._model.typed_names import split_names
from iterqc._readers.experiment import renamed
from iterqc._readers.genes.aliases import aliases_at_hand, with_aliases
from iterqc._stringdb.pages import pages_of
from iterqc._study.documents import pack, unpack
from support.data import shared
from support.genes import HGNC, aliased, chain, matched
from support.string_server import TEXTS

IDS = {"9606.ENSP1": "TP53", "9606.ENSP2": "MDM2", "9606.ENSP3": "MDM4", "9606.ENSP4": "EGFR"}
STRING = """#string_protein_id\talias\tsource
9606.ENSP1\tP04637\tUniProt_AC
9606.ENSP1\tA0A087WT22\tUniProt_AC
9606.ENSP1\t7157\tKEGG_GENEID
9606.ENSP1\t191170\tEnsembl_HGNC_omim_id
9606.ENSP1\t1YCR\tEnsembl_PDB
9606.ENSP1\tTRP53\tUniProt_GN_Name
9606.ENSP2\tTRP53\tUniProt_GN_Synonyms
9606.ENSP2\tMYC\tKEGG_NAME_SYNONYM
9606.ENSP2\tTWIN\tUniProt_GN_Synonyms
9606.ENSP3\tTWIN\tEnsembl_HGNC_alias_symbol
9606.ENSP3\tEGFR\tUniProt_GN_Name
9606.ENSP3\tMDMX\tBLAST_UniProt_GN Ensembl_PDB
9606.ENSP9\tMYC\tEnsembl_HGNC_symbol
"""


def of_string():
    return chain(" ".join(IDS), scores=[0.9, 0.5, 0.1], labels=IDS)


def found(network, name):
    return [network.labels[at] for at in find(network, name)]


def stored(network):
    return unpack("n", pack("n", network_to_data(network)).get)


def test_keys_are_stable_and_the_same_in_bulk():
    names = ["TP53", "tp53", "", "é", "ADE5,7", "12345678", "ENSG00000141510.17" * 3]
    assert keys_of(names).tolist() == list(map(key_of, names))
    assert keys_of(["a\0b"]).tolist() == [key_of("a\0b")] and not len(keys_of([]))
    assert len({*keys_of([f"ENSG{n * 7919:011}" for n in range(200_000)]).tolist()}) == 200_000
    assert key_of("tp53") == 7156549254469335683


@pytest.mark.parametrize("text", [STRING, STRING.partition("\n")[2]])
def test_strings_sources_are_ranked(tmp_path, text):
    fates = {
        "TRP53": "TP53",
        "MYC": Fate.ABSENT,
        "TWIN": Fate.AMBIGUOUS,
        "EGFR": "EGFR",
        "MDMX": "MDM4",
        "7157": Fate.REPEATED,
        "ENSP9": Fate.ABSENT,
        "1YCR": Fate.UNKNOWN,
        "191170": Fate.UNKNOWN,
    }
    assert matched(fates, aliased(of_string(), tmp_path, text)) == list(fates.values())


def test_strings_aliases_serve_a_network_of_other_names(tmp_path):
    assert found(aliased(chain("P04637 MDMX"), tmp_path, STRING), "7157") == ["P04637"]


@pytest.mark.parametrize("files", [(STRING, HGNC), (HGNC, STRING)])
def test_files_add_up_and_tie_through_the_labels(tmp_path, files):
    network = aliased(of_string(), tmp_path, *files, files[0])
    assert matched(["ENSG00000135679", "MDMX", "P04637"], network) == ["MDM2", "MDM4", "TP53"]
    assert len(network.glossary.alias_files) == 2


def test_one_files_aliases_tie_the_next(tmp_path):
    network = aliased(chain("9606.ENSP1 9606.ENSP2"), tmp_path, STRING, HGNC)
    assert found(network, "ENSG00000141510") == ["9606.ENSP1"]


def test_a_gene_on_several_rows_and_a_gene_with_several_nodes(tmp_path):
    text = "Gene stable ID,Gene name,Gene Synonym\nENSG1,NEW1,OLD1\nENSG1,NEW1,OLD2\nENSG2,B1,\n"
    network = chain("OLD1 x y", labels={"x": "B1", "y": "B1"})
    assert matched(["OLD2", "ENSG1", "ENSG2"], aliased(network, tmp_path, text)) == [
        "OLD1",
        Fate.REPEATED,
        Fate.AMBIGUOUS,
    ]


def test_a_cut_never_changes_what_a_name_means(tmp_path):
    source = aliased(of_string(), tmp_path, STRING)
    assert found(source, "TWIN") == found(source.with_min_score(0.5), "TWIN") == ["MDM2", "MDM4"]
    assert found(source.with_min_score(0.5), "EGFR") == []
    assert found(source.subnetwork([1, 2]), "EGFR") == []
    for part in (source.with_min_score(0.9), source.subnetwork([0, 1])):
        for network in (part, network_from_data(stored(part))):
            assert found(network, "TWIN") == found(network, "MDMX") == []
            assert found(network, "P04637-2") == ["TP53"]
    assert "scores 0.9 or more" in explain(source.with_min_score(0.9), "MDMX")
    assert "several genes" in explain(source.subnetwork([0, 1]), "TWIN")


def test_typed_names_lists_and_solve_take_aliases(tmp_path):
    network = aliased(chain("TP53 MDM2 EGFR"), tmp_path, HGNC)
    assert [name.nodes for name in split_names(network, "p53, HDM2 nope")] == [[2], [1], []]
    assert "TP53" in iterqc.solve(network, 0.9, include=["LFS1"]).labels
    (path := tmp_path / "members.csv").write_text("p53,1956\nHDM2,4193\nHDM2,7157\n")
    assert read_names(path, network) == ["p53", "HDM2", "HDM2"]
    assert found(pickle.loads(pickle.dumps(network)), "p53") == ["TP53"]


def test_enrichment_takes_aliases_also_from_kept_annotations(tmp_path):
    network = aliased(chain("TP53 MDM2 MDM4 EGFR"), tmp_path, HGNC)
    (path := tmp_path / "sets.gmt").write_text("A\t\t7157\tHDM2\tBOTH\tMYC\nB\t\t4609\tEGFR\n")
    whole = read_annotations(path, None, Progress())
    for annotations in (whole, cut_to(network, whole)):
        pairs, loosely = annotated_nodes(network, annotations)
        shown = {(annotations.terms[term].id, network.labels[node]) for term, node in pairs}
        assert shown == {("A", "TP53"), ("A", "MDM2"), ("B", "EGFR")} and loosely == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TEXTS["protein.aliases"], "none of its genes is in the network.*“4932.Y0”"),
        ("a,b\n0.5,0.1\n0.2,0.3\n", "no aliases"),
        ("#string_protein_id\talias\tsource\n", "no aliases"),
        ("TP53\nMDM2\n", "no aliases"),
    ],
)
def test_useless_aliases_are_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=f"aliases-0.tsv.*{message}"):
        aliased(of_string(), tmp_path, text)


def test_aliases_and_descriptions_lie_beside_a_download_or_are_kept(tmp_path, monkeypatch):
    mine, kept = tmp_path / "mine", tmp_path / "kept"
    monkeypatch.setenv("ITERQC_STRING_FOLDER", str(kept))

    def put(folder, part, release="12.0"):
        folder.mkdir(exist_ok=True)
        path = folder / f"4932.{part}.v{release}.txt.gz"
        path.write_bytes(gzip.compress(TEXTS[part].encode()))
        return path

    put(mine, "protein.info")
    network = iterqc.read(put(mine, "protein.links"), min_score=700)
    assert network.glossary.descriptions["4932.Y3"] == "A protein"
    assert aliases_at_hand(network, mine) is None
    for place in (kept, mine):
        path = put(place, "protein.aliases")
        put(place, "protein.aliases", "12.5")
        assert aliases_at_hand(network, mine) == path
    assert aliases_at_hand(chain("A B"), mine) is None
    back = network_from_data(stored(renamed(network, path, Progress())))
    assert found(back, "OLD3") == ["GENE3"] and back.min_score == 700
    assert back.glossary.descriptions == network.glossary.descriptions
    assert back.glossary.alias_files[0].name == path.name
    assert "glossary" not in network_to_data(back, with_uncut=False)


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: data["aliases"].update(keys=data["aliases"]["keys"][::-1]),
        lambda data: data["aliases"].update(keys=data["aliases"]["keys"].astype(float)),
        lambda data: data["aliases"].update(nodes=data["aliases"]["nodes"] + 1),
        lambda data: data["aliases"].update(nodes=data["aliases"]["nodes"] - 1),
        lambda data: data["aliases"].update(precedences=np.zeros(1, np.uint8)),
        lambda data: data.update(uniprot=["P1"]),
        lambda data: data.update(descriptions=[1, 2, 3, 4]),
        lambda data: data.pop("alias_files"),
    ],
)
def test_a_damaged_glossary_is_refused(tmp_path, damage):
    data = stored(aliased(of_string(), tmp_path, STRING))
    damage(data["glossary"])
    with pytest.raises(InputError, match="damaged"):
        network_from_data(data)


def test_pages_are_direct_where_an_accession_is_known(tmp_path):
    network = network_from_data(stored(aliased(of_string(), tmp_path, STRING)))
    assert pages_of(network, 0) == {
        "STRING": "https://string-db.org/network/9606.ENSP1",
        "UniProt": "https://www.uniprot.org/uniprotkb/P04637/entry",
        "NCBI": "https://www.ncbi.nlm.nih.gov/gene/7157",
    }
    assert pages_of(network, 1)["NCBI"].endswith("?term=MDM2+AND+txid9606%5BOrganism%5D")
    assert pages_of(aliased(chain("MDM2 TP53"), tmp_path, HGNC), 0)["NCBI"].endswith("/4193")
    assert pages_of(chain("P04637-2 x"), 0)["UniProt"].endswith("/P04637/entry")
    assert all(url.endswith("=A%26b%3D%23%2F") for url in pages_of(chain("A&b=#/ x"), 0).values())


def test_yeasts_real_aliases():
    links = shared("biology/4932.protein.physical.links.v12.0.txt.gz")
    source = iterqc.read(links)
    assert "26S proteasome" in source.glossary.descriptions["4932.YHR027C"]
    network = with_aliases(source, aliases_at_hand(source, links.parent), Progress())
    for name in ("HRD2", "P38764", "856422", "S000001069", "NP_011892.1", "RPN1_YEAST", "YHR027C"):
        assert found(network.with_min_score(700), name) == ["RPN1"]
    assert found(network, "2N3T") == []

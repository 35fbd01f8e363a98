"""Self-test checks for saved runs, enrichment, exports, projects and the means to download.

They make no connection.
"""

import ssl
import zipfile
from pathlib import Path

import certifi
import numpy as np

from iterqc._analysis.terms import TermsQuestion
from iterqc._export.export import SUFFIXES
from iterqc._project.archive import SUFFIX
from iterqc._readers.read import read
from iterqc._replay.saved_run import SavedRun, read_run, write_run
from iterqc._stringdb.transfer import trusted_certificates
from iterqc.gui.pages.enrichment import EnrichmentPage
from iterqc.gui.self_test.main_job import require
from iterqc.gui.self_test.waiting import wait_idle, wait_until
from iterqc.gui.window import MainWindow

_TERM = "the group itself"


def saved_run(window: MainWindow, folder: Path) -> None:
    network, result, trace = window.session.network, window.session.result, window.session.trace
    assert result is not None and trace is not None
    write_run(folder / "run.json", SavedRun(network, result, trace))
    require(read_run(folder / "run.json").result == result, "the saved run")


def animation(window: MainWindow, folder: Path) -> None:
    ended: list[int] = []
    window.debugger.film(folder / "run.gif").finished.connect(ended.append)
    wait_until(lambda: ended)
    require((folder / "run.gif").read_bytes().startswith(b"GIF89a"), "the animation")


def enrichment(window: MainWindow, folder: Path) -> None:
    """Each kind of annotation file, with one term that is the group and one for the rest."""
    network, inside = window.session.network, set(window.session.members.tolist())
    genes = [(str(node), int(at in inside)) for at, node in enumerate(network.ids)]
    names = ("the rest", _TERM)
    files = {
        "slim.tab": [f"{g}\t\tS0{g}\tP\t{names[t]}\tGO:{t}\tORF" for g, t in genes],
        "string.txt": [f"6239.{g}\tProcess\tGO:{t}\t{names[t]}" for g, t in genes],
        "sets.gmt": ["\t".join([names[n], "", *(g for g, t in genes if t == n)]) for n in (0, 1)],
        "go.gaf": [f"DB\t{g}\t{g}\t\tGO:{t}\tREF\tIDA\t\tP" for g, t in genes],
        "go.obo": ["[Term]", "id: GO:1", f"name: {_TERM}"],
    }
    window.analyses.open(TermsQuestion)
    page = window.analyses.page(TermsQuestion)
    assert isinstance(page, EnrichmentPage)
    for name, lines in files.items():
        (folder / name).write_text("\n".join(lines), encoding="utf-8")
        page.open(folder / name, remember=False)
        wait_idle()
        found = page.answer.value if page.answer else None
        require(found and name in (found.source.name, found.ontology and found.ontology.name), name)
        require(found and set(found.terms[0].indices) == inside and found.terms[0].fdr < 0.05, name)
    require(window.saver.figure("Enriched terms"), "the dot plot")


def every_export(window: MainWindow, folder: Path) -> None:
    enrichment(window, folder)
    network, group = window.session.network, window.session.result
    paths = {suffix: folder / f"out{suffix}" for suffix in SUFFIXES if suffix != SUFFIX}
    for path in paths.values():
        window.saver.export_all(path)
    wait_idle()
    assert group is not None
    for suffix in (".graphml", ".cx2"):
        require(read(paths[suffix]).edge_count == network.edge_count, suffix)
    for suffix in (".csv", ".tsv"):
        require(len(paths[suffix].read_bytes().splitlines()) == group.size + 1, suffix)
    with zipfile.ZipFile(paths[".xlsx"]) as workbook:
        require(_TERM.encode() in workbook.read("xl/sharedStrings.xml"), ".xlsx")
    report = paths[".html"].read_text(encoding="utf-8")
    require(all(part in report for part in (_TERM, "<svg", "Methods")), ".html")


def project_round_trip(window: MainWindow, folder: Path) -> None:
    enrichment(window, folder)
    session, path = window.session, folder / "work.iqc"
    network, result, found = window.session.network, session.result, session.answer(TermsQuestion)
    window.projects.save_to(path)
    wait_idle()
    window.opener.open(path)
    wait_idle()
    reopened = window.session.network
    require(reopened is not network and np.array_equal(reopened.edges, network.edges), "network")
    require(session.result == result and session.trace, "the result")
    again = session.answer(TermsQuestion)
    require(found and again and again.value.terms == found.value.terms, "the enrichment")


def certificates(window: MainWindow, folder: Path) -> None:
    """The bundle holds its own list of authorities, and can use it."""
    own = ssl.create_default_context(cafile=certifi.where()).cert_store_stats()["x509_ca"]
    require(50 < own <= trusted_certificates().cert_store_stats()["x509_ca"], "certificates")
    # Looking up a host's name needs this codec, which no import statement names.
    require("é.org".encode("idna") == b"xn--9ca.org", "the idna codec")

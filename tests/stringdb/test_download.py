import errno
import gzip
import os
import shutil
import ssl
import subprocess
import sys
from threading import Event, Thread

import pytest

from iterqc import Cancelled, InputError, download_string
from iterqc._cli.main import main
from iterqc._stringdb import transfer
from iterqc._stringdb.catalogue import SERVICE, Part, address, find_taxon
from iterqc._stringdb.download import fetch
from support.string_server import TEXTS, string_server

ALIASES = "4932.protein.aliases.v12.5.txt.gz"
NAMES = "4932.protein.info.v12.5.txt.gz"


def kept(folder):
    return sorted(path.name for path in folder.iterdir())


def test_the_suite_cannot_reach_the_real_service(tmp_path):
    assert os.environ["ITERQC_STRING_URL"] == "off"
    with pytest.raises(InputError, match="switched off"):
        download_string("yeast", folder=tmp_path)
    # Raising the event by hand shows that the hook is in place, without making a request.
    with pytest.raises(AssertionError, match="tried to reach"):
        sys.audit("urllib.Request", "https://nowhere.invalid/", None, {}, "GET")


def test_addresses_have_strings_form():
    assert address(SERVICE, 4932, Part.PHYSICAL, "12.0") == (
        "https://stringdb-downloads.org/download/protein.physical.links.v12.0/"
        "4932.protein.physical.links.v12.0.txt.gz"
    )


def test_organisms_by_name_or_number():
    asked = ["yeast", " Homo  sapiens", "C. elegans", "fly", "e. coli", "9031", 9913]
    assert list(map(find_taxon, asked)) == [4932, 9606, 6239, 7227, 511145, 9031, 9913]
    pombe = ["fission yeast", "S. pombe", "pombe", "Schizosaccharomyces pombe"]
    assert set(map(find_taxon, pombe)) == {284812}
    for wrong in ("unicorn", "../4932", "0", ""):
        with pytest.raises(InputError, match="taxon id"):
            find_taxon(wrong)


def test_files_arrive_whole_and_are_kept_for_offline_use(server, tmp_path, monkeypatch):
    path = download_string("yeast", physical=False, terms=True, folder=tmp_path)
    assert gzip.decompress(path.read_bytes()).decode() == TEXTS["protein.links"]
    assert kept(tmp_path) == [
        ALIASES,
        "4932.protein.enrichment.terms.v12.5.txt.gz",
        NAMES,
        path.name,
    ]
    monkeypatch.setenv("ITERQC_STRING_URL", "off")
    assert download_string(4932, physical=False, terms=True, folder=tmp_path) == path


@pytest.mark.parametrize("fault", [404, 503, "cut", "sign-in page"])
def test_a_network_comes_without_aliases_and_gets_them_later(server, tmp_path, capsys, fault):
    server.faults[Part.ALIASES] = fault
    path = download_string("yeast")
    assert kept(tmp_path) == [NAMES, path.name]
    assert main(["download", "yeast"]) == 0
    out, err = capsys.readouterr()
    assert out == f"{path}\n" and "aliases could not be fetched" in err
    server.faults.clear()
    assert download_string("yeast") == path and ALIASES in kept(tmp_path)


def test_a_network_kept_without_aliases_opens_with_no_connection(server, tmp_path, monkeypatch):
    path = download_string("yeast")
    (tmp_path / ALIASES).unlink()
    server.faults[Part.ALIASES] = "silence"
    monkeypatch.setattr("iterqc._stringdb.download.BRIEF_SECONDS", 0.01)
    assert download_string("yeast") == path
    monkeypatch.setenv("ITERQC_STRING_URL", "off")
    assert download_string("yeast") == path and kept(tmp_path) == [NAMES, path.name]


def test_progress_ends_at_the_files_size(server, tmp_path):
    seen = []
    size = fetch(4932, Part.NAMES, "12.5", folder=tmp_path, on_progress=seen.append).stat().st_size
    assert (seen[-1].done, seen[-1].total) == (size, size)


def test_an_unknown_taxon_is_named(server, tmp_path):
    with pytest.raises(InputError, match=r"12345 in release 12\.5 or 12\.0\. Check the taxon id"):
        download_string(12345, folder=tmp_path)
    assert kept(tmp_path) == []


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        (404, "no physical interactions for taxon 4932"),
        (503, "error 503"),
        ("cut", "cut before"),
        ("cut, no length", "cut before"),
        ("stall", "sent nothing"),
        ("silence", "sent nothing"),
        ("sign-in page", "not a STRING file"),
        ("flipped bit", "damaged"),
        ("empty", "damaged"),
    ],
)
def test_no_half_file_is_kept_and_a_second_try_works(server, tmp_path, monkeypatch, fault, message):
    fetch(4932, Part.NAMES, "12.5", folder=tmp_path)
    server.faults[Part.PHYSICAL] = fault
    with monkeypatch.context() as patch, pytest.raises(InputError, match=message):
        if fault in ("stall", "silence"):
            patch.setattr(transfer, "STALL_SECONDS", 0.2)
        download_string(4932, folder=tmp_path)
    assert kept(tmp_path) == [NAMES]
    server.faults.clear()
    assert download_string(4932, folder=tmp_path).exists()


@pytest.mark.parametrize("fault", ["stall", "silence"])
def test_cancel_does_not_wait_for_a_stalled_server(server, tmp_path, fault):
    server.faults[Part.NAMES] = fault
    stop = Event()
    Thread(target=lambda: server.stalled.wait() and stop.set(), daemon=True).start()
    with pytest.raises(Cancelled):
        download_string(4932, folder=tmp_path, stop=stop)
    assert kept(tmp_path) == []


def test_a_full_disk(server, tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="the disk is full"):
        download_string(4932, folder=tmp_path)
    assert kept(tmp_path) == []


@pytest.fixture
def secure(tmp_path_factory, monkeypatch):
    if not shutil.which("openssl"):
        pytest.skip("making a certificate needs openssl")
    folder = tmp_path_factory.mktemp("tls")
    command = (
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 "
        "-subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem"
    )
    subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(folder / "cert.pem", folder / "key.pem")
    with string_server(tls) as server:
        server.trust = lambda: monkeypatch.setattr("certifi.where", lambda: folder / "cert.pem")
        monkeypatch.setenv("ITERQC_STRING_URL", server.url)
        yield server


def test_certificates_are_checked_against_the_bundled_list(secure, tmp_path):
    with pytest.raises(InputError, match="could not prove"):
        download_string(4932, folder=tmp_path)
    secure.trust()
    assert download_string(4932, folder=tmp_path).exists()


def test_a_redirect_cannot_drop_encryption(secure, tmp_path):
    secure.trust()
    with string_server() as plain, pytest.raises(InputError, match="Could not reach"):
        secure.faults[Part.NAMES] = plain.url
        download_string(4932, folder=tmp_path)
    assert plain.asked == []

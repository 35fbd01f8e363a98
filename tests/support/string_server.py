"""A stand-in for STRING's download site on the loopback address, with the ways it can fail."""

import gzip
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import combinations, pairwise
from threading import Event, Thread

PROTEINS = [f"4932.Y{n}" for n in range(12)]
_PAIRS = [*combinations(PROTEINS[:5], 2), *pairwise(PROTEINS[4:])]
_LINKS = "protein1 protein2 combined_score\n" + "".join(
    f"{a} {b} 900\n{b} {a} 900\n" for a, b in _PAIRS
)
TEXTS = {
    "protein.physical.links": _LINKS,
    "protein.links": _LINKS + "4932.Y0 4932.Y11 400\n4932.Y11 4932.Y0 400\n",
    "protein.info": "#string_protein_id\tpreferred_name\tprotein_size\tannotation\n"
    + "".join(f"{protein}\tGENE{n}\t100\tA protein\n" for n, protein in enumerate(PROTEINS)),
    "protein.aliases": "#string_protein_id\talias\tsource\n"
    + "".join(
        f"{protein}\tOLD{n}\tSGD_SYNONYM\n{protein}\tP{10000 + n}\tUniProt_AC\n"
        for n, protein in enumerate(PROTEINS)
    ),
    "protein.enrichment.terms": "#string_protein_id\tcategory\tterm\tdescription\n"
    + "".join(
        f"{protein}\tKeywords\t" + ("KW-1\tProteasome\n" if n < 5 else "KW-2\tMembrane\n")
        for n, protein in enumerate(PROTEINS)
    ),
}


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        server.asked.append(self.path)
        part, _, release = self.path.split("/")[-2].rpartition(".v")
        fault = server.faults.get((part, release), server.faults.get(part))
        named = self.path == f"/download/{part}.v{release}/4932.{part}.v{release}.txt.gz"
        if not named or release not in server.releases:
            fault = 404
        if isinstance(fault, int):
            return self.send_error(fault)
        if isinstance(fault, str) and "://" in fault:
            self.send_response(302)
            self.send_header("Location", fault + self.path.removeprefix("/download"))
            return self.end_headers()
        body = gzip.compress(TEXTS[part].encode())
        body = {
            "sign-in page": b"<html>Welcome to the hotel</html>",
            "flipped bit": body[:-6] + bytes([body[-6] ^ 1]) + body[-5:],
            "empty": b"",
        }.get(fault, body)
        if fault != "silence":
            self.send_response(200)
            if fault != "cut, no length":
                self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            with suppress(OSError):
                self.wfile.write(body[:-9] if fault in ("cut", "cut, no length", "stall") else body)
        if fault in ("stall", "silence"):
            server.stalled.set()
            server.released.wait()
        return None

    def log_message(self, *_):
        pass


@contextmanager
def string_server(tls=None):
    """Set `faults[part]` to a status code, an address to redirect to, or a fault's name.

    `faults[part, release]` does so for one release. `releases` has those that are served.
    """
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        server.daemon_threads = False
        server.asked, server.faults, server.releases = [], {}, {"12.0", "12.5"}
        server.stalled, server.released = Event(), Event()
        server.url = f"{'https' if tls else 'http'}://127.0.0.1:{server.server_port}/download"
        thread = Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        try:
            yield server
        finally:
            server.released.set()
            server.shutdown()
            thread.join()

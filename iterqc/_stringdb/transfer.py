"""One web download as a stream of bytes that can be stopped at any moment."""

import http.client
import math
import ssl
import time
import urllib.request
from collections.abc import Generator
from contextlib import suppress
from queue import Empty, Full, Queue
from threading import Event, Thread
from urllib.error import HTTPError, URLError
from urllib.parse import urlsplit

import certifi

from iterqc._model.errors import Cancelled, InputError
from iterqc._version import VERSION

STALL_SECONDS = 30.0
_POLL_SECONDS = 0.05

Piece = tuple[bytes, int | None]
"""Some bytes, and the size of the whole file if the server gave it."""


class NotFound(InputError):
    """The server has no such file."""


def trusted_certificates() -> ssl.SSLContext:
    """The system's authorities, which an institute may have added to, and Mozilla's.

    A frozen program looks for the system's where its build machine kept them, and may find none.
    """
    context = ssl.create_default_context()
    context.load_verify_locations(certifi.where())
    return context


def pieces(url: str, stop: Event, patience: float | None = None) -> Generator[Piece, None, None]:
    """The file at `url`. Raises InputError if it does not arrive whole, Cancelled on `stop`.

    `patience` is how many seconds it may take for the first bytes to come.
    """
    # Looking up a name, connecting and reading all block and cannot be interrupted, so they run
    # in a thread that we can walk away from. It touches no file, and ends at its next timeout.
    queue: Queue[Piece | Exception | None] = Queue(maxsize=16)
    abandoned = Event()

    def hand_over(item: Piece | Exception | None) -> bool:
        while not abandoned.is_set():
            with suppress(Full):
                queue.put(item, timeout=_POLL_SECONDS)
                return True
        return False

    def receive() -> None:
        try:
            with _opener(url).open(url, timeout=STALL_SECONDS) as response:
                total = response.length
                while (data := response.read1(1 << 18)) and hand_over((data, total)):
                    pass
                if response.length:
                    raise http.client.IncompleteRead(b"")
            hand_over(None)
        except (OSError, ValueError, http.client.HTTPException) as error:
            hand_over(_explained(error))
        except Exception as error:
            hand_over(error)

    if stop.is_set():
        raise Cancelled
    Thread(target=receive, name="download", daemon=True).start()
    deadline = time.monotonic() + (patience or math.inf)
    try:
        while not stop.is_set():
            try:
                item = queue.get(timeout=_POLL_SECONDS)
            except Empty:
                if time.monotonic() > deadline:
                    raise InputError("STRING did not answer. Check the connection.") from None
                continue
            deadline = math.inf
            if item is None:
                return
            if isinstance(item, Exception):
                raise item
            yield item
        raise Cancelled
    finally:
        abandoned.set()


def _opener(url: str) -> urllib.request.OpenerDirector:
    address = urlsplit(url)
    opener = urllib.request.OpenerDirector()
    opener.addheaders = [("User-Agent", f"IterQC/{VERSION}")]
    if address.hostname not in ("localhost", "127.0.0.1", "::1"):
        opener.add_handler(urllib.request.ProxyHandler())
    # Only what is added here can be reached, so no redirect leads from https to http or ftp.
    if address.scheme == "http":
        opener.add_handler(urllib.request.HTTPHandler())
    opener.add_handler(urllib.request.HTTPSHandler(context=trusted_certificates()))
    opener.add_handler(urllib.request.HTTPRedirectHandler())
    opener.add_handler(urllib.request.HTTPErrorProcessor())
    opener.add_handler(urllib.request.HTTPDefaultErrorHandler())
    opener.add_handler(urllib.request.UnknownHandler())
    return opener


def _explained(error: Exception) -> InputError:
    if isinstance(error, HTTPError):
        error.close()
        if error.code == 404:
            return NotFound("STRING has no such file.")
        return InputError(f"STRING answered with error {error.code}. Try again later.")
    cause = error.reason if isinstance(error, URLError) else error
    if isinstance(cause, TimeoutError):
        return InputError(
            f"STRING sent nothing for {STALL_SECONDS:g} seconds. Check the connection."
        )
    if isinstance(cause, ssl.SSLCertVerificationError):
        return InputError(
            f"The server could not prove that it is STRING ({cause.verify_message}). "
            "Check the computer's date, and whether this network asks you to sign in."
        )
    if isinstance(error, URLError | ValueError):
        detail = getattr(cause, "strerror", None) or cause
        return InputError(f"Could not reach STRING ({detail}). Check the internet connection.")
    return InputError("The connection to STRING was cut before the file was complete. Try again.")

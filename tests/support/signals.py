"""What the system does on Ctrl-C. `signal.getsignal` knows only what Python itself has set."""

import ctypes
import signal

_get = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int)(("PyOS_getsig", ctypes.pythonapi))


def ctrl_c_handler() -> int | None:
    """Its address. None is the default, which ends the process without a word."""
    return _get(signal.SIGINT)

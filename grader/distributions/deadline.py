"""A time limit on SymPy, which can run for ever on an innocent integral."""

import ctypes
import threading
from collections.abc import Callable
from typing import TypeVar

Result = TypeVar("Result")


class _TimeUp(BaseException):
    """Not an Exception, which SymPy would catch and go on."""


def within(seconds: float, work: Callable[[], Result]) -> Result | None:
    """The result, or None if the work fails or takes too long. Windows has no alarm signal, so a thread."""
    results: list[Result] = []

    def run() -> None:
        try:
            results.append(work())
        except (_TimeUp, Exception):  # SymPy gives up with errors of every class
            return

    if seconds <= 0:
        return None
    worker = threading.Thread(target=run, daemon=True)
    worker.start()
    worker.join(seconds)
    if worker.is_alive() and worker.ident:
        ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(worker.ident), ctypes.py_object(_TimeUp))
        worker.join(1)
    return results[0] if results else None

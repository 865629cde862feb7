"""A limit on SymPy, which can run for ever on an innocent integral.

It counts function calls and not seconds, so that a slow or busy machine finds what a fast one does.
"""

import sys
from collections.abc import Callable
from typing import TypeVar

from grader import limits

Result = TypeVar("Result")
_MOST_GIVEN_UP = 2


class _Spent(BaseException):
    """Not an Exception, which SymPy would catch and go on."""


class Effort:
    """Of one derivation. Each step has its own allowance, and after two have run out no more are tried."""

    def __init__(self) -> None:
        self._given_up = 0

    def attempt(self, work: Callable[[], Result]) -> Result | None:
        """None if the work fails or takes too many calls."""
        if self._given_up >= _MOST_GIVEN_UP:
            return None
        left = limits.DERIVATION_CALLS

        def count(frame: object, event: str, argument: object) -> None:
            nonlocal left
            left -= 1
            if left < 0:
                raise _Spent

        debugger = sys.gettrace()
        sys.settrace(count)
        try:
            return work()
        except _Spent:
            self._given_up += 1
        except Exception:  # SymPy gives up with errors of every class
            pass
        finally:
            sys.settrace(debugger)
        return None

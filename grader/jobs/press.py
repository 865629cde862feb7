"""Turns pages into files, with every core at work on the PDFs."""

import os
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cached_property
from pathlib import Path

from grader import __version__
from grader.assets import TEMPLATES
from grader.classroom.issue import origin
from grader.files.disk import checksum
from grader.files.output import Output
from grader.files.text import read_bytes
from grader.jobs.common import FORMATS
from grader.prose.blocks import Page
from grader.rendering.html import Html
from grader.rendering.pdf import Pdf

_WORKERS = min(os.cpu_count() or 1, 8)


class Press:
    """Use it in a `with`, whose end waits for the last PDF."""

    def __init__(self, output: Output, formats: Sequence[str], templates: Path | None, paper: str) -> None:
        self.output, self.formats, self.templates, self.paper = output, formats, templates, paper
        self.html = Html(templates, paper)
        files = [
            path
            for folder in filter(None, (TEMPLATES, templates))
            for path in sorted(folder.iterdir())
            if path.is_file()
        ]
        self._looks = origin(__version__, [checksum(read_bytes(path)) for path in files])
        self._pool = ThreadPoolExecutor(_WORKERS)
        self._waiting: deque[tuple[str, str, Future[bytes]]] = deque()

    @cached_property
    def pdf(self) -> Pdf:
        return Pdf(self.templates, self.paper)

    def __enter__(self) -> "Press":
        return self

    def __exit__(self, error: type[BaseException] | None, *_: object) -> None:
        try:
            if error is None:
                self.wait()
        finally:
            self._pool.shutdown(cancel_futures=True)

    def origin(self, *parts: object) -> str:
        return origin(self._looks, *parts)

    def print(self, stem: str, made_from: str, make: Callable[[], Page], formats: Sequence[str] = FORMATS) -> bool:
        """Makes the files that are not there yet, and says whether there were any.

        A file in a format that is not wanted now is kept for as long as it is up to date.
        """
        due = [end for end in formats if not self.output.keep(f"{stem}.{end}", made_from) and end in self.formats]
        page = make() if due else None
        if page and "pdf" in due:
            self._waiting.append((f"{stem}.pdf", made_from, self._pool.submit(self.pdf.compile, self.pdf.data(page))))
        if page and "html" in due:
            self.output.write(f"{stem}.html", self.html.page(page).encode(), made_from)
        self.wait(leaving=4 * _WORKERS)
        return bool(due)

    def wait(self, leaving: int = 0) -> None:
        while len(self._waiting) > leaving:
            name, made_from, future = self._waiting.popleft()
            self.output.write(name, future.result(), made_from)

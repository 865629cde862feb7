"""Joins PDFs into one, in memory that does not grow with their number, and cuts one apart."""

import io
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any, BinaryIO

from grader.errors import GraderError

_AT_ONCE = 300  # PDFium holds every page that it has imported, so the file is added to in rounds
_INCREMENTAL = 1


def join(parts: Sequence[Path], target: Path, for_duplex: bool = False) -> None:
    """`for_duplex` adds a blank page where one is needed for the next part to begin on a fresh sheet."""
    import pypdfium2

    draft = target.with_suffix(".part")
    for start in range(0, len(parts), _AT_ONCE):
        whole = pypdfium2.PdfDocument(target) if start else pypdfium2.PdfDocument.new()
        for path in parts[start : start + _AT_ONCE]:
            try:
                part = pypdfium2.PdfDocument(path.read_bytes())
            except pypdfium2.PdfiumError:
                raise GraderError("this PDF is damaged. Delete it and build again.", str(path)) from None
            whole.import_pages(part)
            if for_duplex and len(part) % 2:
                whole.new_page(*part.get_page_size(0)).close()
            part.close()
        with draft.open("wb") as file:
            sink = _Sink(file)
            whole.save(sink, flags=_INCREMENTAL if start else 0)
        whole.close()
        if sink.error:
            raise sink.error
        draft.replace(target)


def cut_apart(pdf: bytes) -> list[bytes]:
    """Into the documents that it holds, each of which begins with a bookmark."""
    import pypdfium2

    whole, parts = pypdfium2.PdfDocument(pdf), []
    firsts = [bookmark.get_dest().get_index() for bookmark in whole.get_toc()]
    for first, end in pairwise([*firsts, len(whole)]):
        part, out = pypdfium2.PdfDocument.new(), io.BytesIO()
        part.import_pages(whole, list(range(first, end)))
        part.save(out)
        part.close()
        parts.append(out.getvalue())
    whole.close()
    return parts


class _Sink:
    """PDFium writes through a C callback, in which the error of a full disk would be lost."""

    def __init__(self, file: BinaryIO) -> None:
        self.file = file
        self.error: OSError | None = None

    def write(self, data: Any) -> None:
        try:
            self.file.write(data)
        except OSError as error:
            self.error = error

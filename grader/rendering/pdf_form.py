"""A sheet's boxes as the fields of a PDF form. A field's full name is its cell's."""

from collections.abc import Sequence
from functools import lru_cache

import pikepdf
from pikepdf import Array, Dictionary, Name

from grader.classroom.prints import Layout, Place
from grader.rendering.stamping import POINTS_PER_MM

_PRINTED = 4
_NO_SPELLING, _SEVERAL_LINES = 1 << 22, 1 << 12


def add_form(pdf: pikepdf.Pdf, layouts: Sequence[Layout], written: frozenset[str]) -> None:
    """`written` names the boxes for answers in words."""
    blank = _form(tuple(layouts), written)
    pdf.Root.AcroForm = pdf.copy_foreign(blank.Root.AcroForm)
    for page, widgets in zip(pdf.pages, blank.Root.Widgets, strict=True):
        own, others = pdf.copy_foreign(widgets), page.obj.get("/Annots", ())
        own.extend(others)
        page.obj.Annots = own


@lru_cache(16)
def _form(layouts: tuple[Layout, ...], written: frozenset[str]) -> pikepdf.Pdf:
    """In a PDF of its own, since copying it for each student is far quicker than making it."""
    pdf = pikepdf.new()
    font = Dictionary(Type=Name.Font, Subtype=Name.Type1, BaseFont=Name.Helvetica, Encoding=Name.WinAnsiEncoding)
    form = pdf.make_indirect(Dictionary(Fields=[], DA="/Helv 10 Tf 0 g", DR=Dictionary(Font=Dictionary(Helv=font))))
    parents: dict[str, pikepdf.Object] = {}

    def field(name: str, own: Dictionary) -> pikepdf.Object:
        above, _, own.T = name.rpartition(".")
        if above and above not in parents:
            parents[above] = field(above, Dictionary(Kids=[]))
        if above:
            own.Parent = parents[above]
        made = pdf.make_indirect(own)
        (parents[above].Kids if above else form.Fields).append(made)
        return made

    def widgets(page: Layout) -> Array:
        return Array([field(name, _widget(place, page, name in written)) for name, place in page.boxes.items()])

    pdf.Root.Widgets = Array([pdf.make_indirect(widgets(page)) for page in layouts])
    pdf.Root.AcroForm = form
    return pdf


def _widget(place: Place, page: Layout, is_written: bool) -> Dictionary:
    edges = (place.left, page.height - place.bottom, place.right, page.height - place.top)
    rectangle = " ".join(f"{edge * POINTS_PER_MM:.2f}" for edge in edges)
    style = f"/Ff {_NO_SPELLING | _SEVERAL_LINES}" if is_written else f"/Ff {_NO_SPELLING} /Q 1"
    text = f"<</Type/Annot/Subtype/Widget/FT/Tx/F {_PRINTED} {style} /DA(/Helv 10 Tf 0 0 0.5 rg)/Rect[{rectangle}]>>"
    return pikepdf.Object.parse(text.encode())  # type: ignore[return-value]

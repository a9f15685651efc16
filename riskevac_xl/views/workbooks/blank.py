"""A new workbook, with its example filled in and nothing calculated yet."""

import io
from collections.abc import Mapping

from riskevac_xl.core.inputs.form import Form
from riskevac_xl.core.text import Language
from riskevac_xl.formats.cells import names
from riskevac_xl.formats.xlsx.headless import FileBook
from riskevac_xl.views.kind import AnyKind, automatic_cells
from riskevac_xl.views.layout.bookkeeping import draw_bookkeeping
from riskevac_xl.views.layout.canvas import Canvas

from .template import fingerprint
from .writing import Writer


def drawn(kind: AnyKind, form: Form, language: Language, with_button: bool, titles: Mapping[str, str]) -> FileBook:
    """The sheets, with the form's example in them."""
    stream = io.BytesIO()
    canvas = Canvas(stream, form, language, with_button, titles)
    kind.draw(canvas)
    draw_bookkeeping(canvas, kind)
    canvas.close()
    book = FileBook(stream.getvalue())
    Writer(book, language).put(names.TEMPLATE, fingerprint(book, kind))
    return book


def workbook_bytes(kind: AnyKind, form: Form, language: Language, *, with_button: bool = False) -> bytes:
    book = drawn(kind, form, language, with_button, {})
    writer = Writer(book, language)
    v = form.check(form.example(language))
    for name, value in automatic_cells(kind.automatic(v)).items():
        writer.put(name, value)
    book.changed += [area for area in map(book.area, book.names()) if area]
    book.calculate_dependents()  # so that a viewer that calculates nothing shows the right banner
    return book.to_bytes()

"""A new workbook, with its example filled in and nothing calculated yet."""

import io

from ..inputs.form import Form
from ..text import Language
from ..xlsx.headless import FileBook
from .kind import AnyKind, automatic_cells
from .layout.bookkeeping import draw_bookkeeping
from .layout.canvas import Canvas
from .writing import Writer


def workbook_bytes(kind: AnyKind, form: Form, language: Language, *, with_button: bool = False) -> bytes:
    stream = io.BytesIO()
    canvas = Canvas(stream, form, language, with_button)
    kind.draw(canvas)
    draw_bookkeeping(canvas, kind.key, kind.verdicts[-1] if kind.verdicts else None)
    canvas.close()
    book = FileBook(stream.getvalue())
    writer = Writer(book, language)
    for name, value in automatic_cells(kind.automatic(form.check(form.example(language)))).items():
        writer.put(name, value)
    book.changed += [area for area in map(book.area, book.names()) if area]
    book.calculator.calculate_dependents()  # so that a viewer that calculates nothing shows the right banner
    return book.to_bytes()

"""A new workbook, with its example filled in and nothing calculated yet."""

import io
from pathlib import Path

from ..errors import WorkbookError
from ..files import check_absent, write_atomically
from ..inputs.form import Form
from ..smoke.engine import compile_kernel
from ..text import Language, Text, join
from .headless import FileBook
from .kind import Kind, automatic_cells
from .kinds.registry import KINDS
from .layout.bookkeeping import draw_bookkeeping
from .layout.canvas import Canvas
from .writing import Writer


def workbook_bytes(kind: Kind, form: Form, language: Language, *, with_button: bool = False) -> bytes:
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


def _unknown(what: Text, given: str, allowed: list[str]) -> WorkbookError:
    return WorkbookError(
        what + Text(f"「{given}」は使えません。入力できる値: ", f' "{given}" is not known. Allowed: ') + join(allowed)
    )


def create_workbook(kind: str, path: Path, language: Language, example: str | None = None) -> None:
    """Write an .xlsx, or an .xlsm with the macros. An existing file is never overwritten."""
    if kind not in KINDS:
        raise _unknown(Text("種類", "The kind"), kind, list(KINDS))
    examples, suffix = KINDS[kind].examples, path.suffix.lower()
    if example is not None and example not in examples:
        raise _unknown(Text("例題", "The example"), example, list(examples))
    if suffix not in (".xlsx", ".xlsm"):
        raise _unknown(Text("拡張子", "The extension"), suffix, [".xlsx", ".xlsm"])
    check_absent(path)
    form = examples[example] if example else KINDS[kind].form
    content = workbook_bytes(KINDS[kind], form, language, with_button=suffix == ".xlsm")
    if suffix == ".xlsm":
        from .excel.macros import with_macros

        content = with_macros(content, language)
        compile_kernel()
    write_atomically(path, content)

"""Writing a new workbook to a file."""

from pathlib import Path

from riskevac_xl.core.errors import WorkbookError
from riskevac_xl.core.files import check_absent, write_atomically
from riskevac_xl.core.text import Language, Text, join
from riskevac_xl.engines.kernels import compile_kernels
from riskevac_xl.views.registry import KINDS
from riskevac_xl.views.workbooks.blank import workbook_bytes


def _unknown(what: Text, given: str, allowed: list[str]) -> WorkbookError:
    return WorkbookError(
        what + Text(f"「{given}」は使えません。入力できる値: ", f' "{given}" is not known. Allowed: ') + join(allowed)
    )


def new_content(kind: str, path: Path, language: Language, example: str | None = None) -> bytes:
    """Of an .xlsx, or of an .xlsm with the macros, for a file that does not exist yet."""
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
        from riskevac_xl.formats.vba.macros import with_macros

        content = with_macros(content, language)
        compile_kernels()
    return content


def create_workbook(kind: str, path: Path, language: Language, example: str | None = None) -> None:
    write_atomically(path, new_content(kind, path, language, example))

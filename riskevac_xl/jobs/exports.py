"""Files made from a saved workbook, which is left alone: its report, and its CFAST input."""

import datetime
import hashlib
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from riskevac_xl.core.errors import Notice, Problem, WorkbookError, expected, worded
from riskevac_xl.core.files import check_absent, write_atomically
from riskevac_xl.core.inputs.parse import NOT_AVAILABLE
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.stopping import stop_if_asked
from riskevac_xl.core.text import Language, Text
from riskevac_xl.core.version import VERSION
from riskevac_xl.formats.cfast import cfast_input
from riskevac_xl.formats.xlsx.file import same
from riskevac_xl.formats.xlsx.headless import FileBook
from riskevac_xl.methods.method import Findings
from riskevac_xl.views.html.document import Document
from riskevac_xl.views.html.page import html
from riskevac_xl.views.kind import AnyKind
from riskevac_xl.views.registry import KINDS, reports
from riskevac_xl.views.workbooks.copies import mark_copies
from riskevac_xl.views.workbooks.reading import kind_of, language_of, placed, value_of
from riskevac_xl.views.workbooks.run import checked_inputs
from riskevac_xl.views.workbooks.writing import FAILED_VERDICT, messages_of

from .base import open_ours, read_base
from .outputs.ownership import check_ours, seal_for, write_output

_NO_SMOKE = Text(
    "このブックには煙を計算する室がありません。", "This workbook has no rooms in which smoke is calculated."
)
_STALE_TOLERANCE = 1e-3
_NAMING_INPUTS = ("project_name", "floor_name", "case_name")
_STALE = Text(
    "ブックに保存されている結果は、現在の入力のものではありません。この報告書は、現在の入力から計算し直したものです。",
    "The results stored in the workbook are out of date. This report was calculated afresh from its present inputs.",
)


def _no_report() -> Text:
    *others, last = reports()
    return Text(
        f"報告書を作れるのは {'、'.join(reports())} のブックです。",
        f"Only a {', '.join(others)} or {last} workbook has a report.",
    )


def export(kind: str, v: Values) -> str:
    """The text of a CFAST input file."""
    shown = KINDS[kind].shown_smoke(v)
    if shown is None:
        raise WorkbookError(_NO_SMOKE)
    return cfast_input(*shown)


def write_cfast(workbook: Path, target: Path | None = None) -> tuple[Path, tuple[Text, ...]]:
    """Returns the file, and notes on the workbook."""
    target = target or workbook.with_suffix(".in")
    base = read_base(workbook)
    check_absent(target)
    write_atomically(target, export(base.kind, KINDS[base.kind].form.check(base.raw)).encode("ascii"))
    return target, base.notes


def file_facts(workbook: Path, content: bytes) -> list[tuple[Text, Text | str]]:
    """By which a reviewer can tell what a report is of."""
    return [
        (Text("ブック", "Workbook"), workbook.name),
        (Text("SHA-256", "SHA-256"), hashlib.sha256(content).hexdigest()[:16]),
        (Text("計算", "Calculated"), f"{datetime.datetime.now():%Y-%m-%d %H:%M}, riskevac-xl {VERSION}"),
    ]


def _is_stale(book: FileBook, kind: AnyKind, findings: Findings[Any]) -> bool:
    """Whether any result that the workbook has stored differs from the one found now."""
    for name, value in findings.results.items():
        now = NOT_AVAILABLE if value is None else value
        if name in kind.results and book.area(name) and not same(value_of(book, name), now, _STALE_TOLERANCE):
            return True
    return False


def base_report(book: FileBook) -> Document:
    """The report of a workbook, calculated afresh. A kind with no report gets only its warnings and names."""
    kind = kind_of(book)
    copies = mark_copies(book, kind, language_of(book))
    inputs = checked_inputs(book, kind, {})
    v = inputs.values
    findings = kind.calculate(v)
    notices: list[Notice] = [*copies, *inputs.warnings, *findings.warnings]
    if _is_stale(book, kind, findings):
        notices.insert(0, _STALE)
    with_cells = (placed(each, inputs.areas) if isinstance(each, Problem) else each for each in notices)
    warnings = list(dict.fromkeys(map(worded, with_cells)))
    facts = [(kind.form.field(name).label, v.text(name)) for name in _NAMING_INPUTS if v.get(name)]
    if kind.key not in reports():
        return Document(title=_no_report(), verdict="", lead=[], warnings=warnings, facts=facts)
    return replace(reports()[kind.key](v, findings.run), warnings=warnings, facts=facts)


def usual_report(workbook: Path) -> Path:
    return workbook.with_suffix(".html")


def write_page(target: Path, document: Document, language: Language) -> None:
    write_output(target, html(document, language, seal_for("report")), "report")


def write_report(
    workbook: Path,
    target: Path | None = None,
    language: Language | None = None,
    before_writing: Callable[[], None] = lambda: None,
) -> tuple[Path, Document]:
    """If it fails, an earlier report in its place is replaced by the error, so that no old OK stays."""
    target = target or usual_report(workbook)
    check_ours(target, "report")
    content, book = open_ours(workbook)
    if kind_of(book).key not in reports():
        raise WorkbookError(_no_report())
    language = language or language_of(book)
    facts = file_facts(workbook, content)
    try:
        document = base_report(book)
    except Exception as caught:
        stop_if_asked()
        if target.exists():
            title = Text("計算できません", "It cannot be calculated")
            lead = messages_of(expected(caught))
            write_page(target, Document(title=title, verdict=FAILED_VERDICT, lead=lead, facts=facts), language)
        raise
    before_writing()
    write_page(target, replace(document, facts=[*document.facts, *facts]), language)
    return target, document

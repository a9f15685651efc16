"""Files made from a saved workbook, which is left alone: its report, and its CFAST input."""

import datetime
import hashlib
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..cfast.export import export
from ..errors import Notice, Problem, WorkbookError, expected, worded
from ..files import check_absent, write_atomically
from ..inputs.parse import NOT_AVAILABLE
from ..inputs.values import Values
from ..reports.building import building_report, risk_report
from ..reports.document import Document
from ..reports.floor import floor_report
from ..reports.page import html
from ..stopping import stop_if_asked
from ..text import Language, Text
from ..version import VERSION
from ..workbooks.copies import mark_copies
from ..workbooks.kinds.registry import KINDS
from ..workbooks.reading import kind_of, language_of, placed, value_of
from ..workbooks.run import checked_inputs
from ..workbooks.writing import FAILED_VERDICT, messages_of
from ..xlsx.file import same
from ..xlsx.headless import FileBook
from .ownership import check_ours, seal_for, write_output
from .study import open_ours, read_base

_REPORTS: dict[str, Callable[[Values, Any], Document]] = {
    "building": building_report,
    "risk": risk_report,
    "floor": floor_report,
}
_NO_REPORT = Text(
    "報告書を作れるのは building、risk、floor のブックです。", "Only a building, risk or floor workbook has a report."
)
_STALE = Text(
    "ブックに保存されている結果は、現在の入力のものではありません。この報告書は、現在の入力から計算し直したものです。",
    "The results stored in the workbook are out of date. This report was calculated afresh from its present inputs.",
)


def write_cfast(workbook: Path, target: Path | None = None) -> tuple[Path, tuple[Text, ...]]:
    """Returns the file, and notes on the workbook."""
    target, base = target or workbook.with_suffix(".in"), read_base(workbook)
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


def base_report(book: FileBook) -> Document:
    """Never from the stored results, which may be stale. A kind with no report gets only its warnings."""
    kind = kind_of(book)
    copies, inputs = mark_copies(book, kind, language_of(book)), checked_inputs(book, kind, {})
    report, v = kind.calculate(inputs.values), inputs.values
    now = {
        name: NOT_AVAILABLE if value is None else value
        for name, value in report.results.items()
        if name in kind.results
    }
    is_stale = any(book.area(name) and not same(value_of(book, name), value, 1e-3) for name, value in now.items())
    notices: list[Notice] = [*[_STALE] * is_stale, *copies, *inputs.warnings, *report.warnings]
    warnings = dict.fromkeys(
        worded(placed(each, inputs.areas) if isinstance(each, Problem) else each) for each in notices
    )
    facts = [
        (kind.form.field(name).label, v.text(name))
        for name in ("project_name", "floor_name", "case_name")
        if v.get(name)
    ]
    document = (
        _REPORTS[kind.key](v, report.run) if kind.key in _REPORTS else Document(title=_NO_REPORT, verdict="", lead=[])
    )
    return replace(document, warnings=list(warnings), facts=facts)


def write_page(target: Path, document: Document, language: Language) -> None:
    write_output(target, html(document, language, seal_for("report")), "report")


def write_report(
    workbook: Path,
    target: Path | None = None,
    language: Language | None = None,
    before_writing: Callable[[], None] = lambda: None,
) -> tuple[Path, Document]:
    """If it fails, an earlier report in its place is replaced by the error, so that no old OK stays."""
    target = target or workbook.with_suffix(".html")
    check_ours(target, "report")
    content, book = open_ours(workbook)
    if kind_of(book).key not in _REPORTS:
        raise WorkbookError(_NO_REPORT)
    language, facts = language or language_of(book), file_facts(workbook, content)
    try:
        document = base_report(book)
    except Exception as caught:
        stop_if_asked()
        if target.exists():
            title, lead = Text("計算できません", "It cannot be calculated"), messages_of(expected(caught))
            write_page(target, Document(title=title, verdict=FAILED_VERDICT, lead=lead, facts=facts), language)
        raise
    before_writing()
    write_page(target, replace(document, facts=[*document.facts, *facts]), language)
    return target, document

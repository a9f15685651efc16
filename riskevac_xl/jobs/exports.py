"""Files made from a saved workbook, which is left alone: its report, and its CFAST input."""

import datetime
import hashlib
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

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
from riskevac_xl.views.html.document import Document
from riskevac_xl.views.html.page import html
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
    findings, v = kind.calculate(inputs.values), inputs.values
    now = {
        name: NOT_AVAILABLE if value is None else value
        for name, value in findings.results.items()
        if name in kind.results
    }
    is_stale = any(book.area(name) and not same(value_of(book, name), value, 1e-3) for name, value in now.items())
    notices: list[Notice] = [*[_STALE] * is_stale, *copies, *inputs.warnings, *findings.warnings]
    warnings = dict.fromkeys(
        worded(placed(each, inputs.areas) if isinstance(each, Problem) else each) for each in notices
    )
    facts = [
        (kind.form.field(name).label, v.text(name))
        for name in ("project_name", "floor_name", "case_name")
        if v.get(name)
    ]
    document = (
        reports()[kind.key](v, findings.run)
        if kind.key in reports()
        else Document(title=_no_report(), verdict="", lead=[])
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
    if kind_of(book).key not in reports():
        raise WorkbookError(_no_report())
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

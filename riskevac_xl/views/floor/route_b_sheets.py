"""The sheets of Route B: its switches and results, and the calculation sheet."""

import math
from collections.abc import Iterator, Mapping
from itertools import zip_longest
from typing import Any

from riskevac_xl.core.text import Text, as_text
from riskevac_xl.formats.cells import names
from riskevac_xl.methods.floor.method import RESULTS
from riskevac_xl.methods.floor.route_b.calculation import MOST_FIXED, RouteB
from riskevac_xl.methods.floor.route_b.checks import RouteBCheck
from riskevac_xl.methods.floor.route_b.fixes import RouteBFix
from riskevac_xl.methods.floor.route_b.wording import CAVEAT, READINGS, fixes_text, summary, why
from riskevac_xl.methods.floor.route_b.working import steps
from riskevac_xl.views.kind import Cells
from riskevac_xl.views.layout import entry, status, styles
from riskevac_xl.views.layout.canvas import Canvas, Page
from riskevac_xl.views.layout.guide import wrapped
from riskevac_xl.views.layout.outputs import SECTION, WORDS, Column, Listing, paragraph, result_rows
from riskevac_xl.views.shared import labels
from riskevac_xl.views.shared.record import ASSUMED, READ, RECORD, TYPED, Row, draw_working, title

_MINUTES = "0.000"
_WORKING_COLUMN, _WORKING_WIDTH = 1, 66  # of the calculation sheet
_FIX_COLUMN, _FIX_WIDTH = 8, 84  # of the checks
_BASES = {
    "1441": Text("告示 1441 号", "Notif. 1441"),
    "510": Text("告示 510 号", "Notif. 510"),
    "read": READ,
    "assumed": ASSUMED,
    "typed": TYPED,
}
_UNITS = {"min": "分", "persons": "人", "m³/min": "m³/分", "persons/min/m": "人/分/m"}
_OFF = Text(
    "ルート B は計算していません。入力シートの「ルート B」を「有り」にしてください。",
    'Route B is not verified. To verify it, set "Verify Route B" to yes on the input sheet.',
)
_UNSOUGHT = Text(
    f"対策は不利な {MOST_FIXED} 室についてだけ探します", f"fixes are sought for the {MOST_FIXED} worst only"
)
_SWITCHES = ("route_b_path", "route_b_height", "route_b_comparison", "route_b_doorless")
CHECKS = Listing(
    "route_b_checks",
    (
        Column(Text("室", "Room"), WORDS),
        Column(Text("検証", "Check")),
        *(
            Column(symbol + Text("\n(分)", "\n(min)"), _MINUTES)
            for symbol in ("t_start", "t_travel", "t_queue", "t_escape", "t_s")
        ),
        Column(labels.VERDICT),
        Column(
            Text("決め手と、この検証に合格する最小の変更", "What governs, and the least change that passes this check"),
            WORDS,
        ),
    ),
)
WORKING = Listing("route_b_working", RECORD.columns)


def _head(page: Page, heading: Text) -> None:
    status.head(page, heading)
    page.sheet.set_row(2, 30)
    page.put(2, 0, CAVEAT, styles.PARAGRAPH | {"font_color": styles.RED}, page.columns)


def _draw_main(canvas: Canvas) -> None:
    page = Page(canvas, Text("7ルートB", "7 Route B"), entry.TABLE_WIDTHS)
    _head(page, Text("階避難安全検証法 (ルート B1)", "The statutory check, Route B1 (階避難安全検証法)"))
    result_rows(page, 4, 0, RESULTS, {"route_b_verdict": styles.GENERAL}, 1)
    paragraph(page, 4, 3, "route_b_summary", 7, 3)
    entry.panel(page, 8, 0, Text("内装", "Finish"), ["route_b_finish"], label_span=2)
    readings = Text("解釈が分かれる点 (空欄は安全側)", "Where readings differ; blank is the safe side")
    page.finish(entry.panel(page, 11, 0, readings, _SWITCHES, label_span=2))


def draw_route_b(canvas: Canvas) -> None:
    _draw_main(canvas)
    page = Page(canvas, Text("7ルートB結果", "7 Route B checks"), (26, 10, *[9.5] * 5, 8, _FIX_WIDTH), landscape=True)
    _head(page, Text("ルート B: 居室避難と階避難", "Route B: room checks and floor checks"))
    CHECKS.draw(page, 3)

    page = Page(canvas, Text("7ルートB計算書", "7 Route B sheet"), (38, _WORKING_WIDTH, 9, 12, 11))
    _head(page, Text("階避難安全検証法 計算書", "Route B calculation sheet (階避難安全検証法 計算書)"))
    draw_working(page, WORKING)


def _figure(value: Any) -> Any:
    return "∞" if value == math.inf else value


def _advice(check: RouteBCheck, fixes: Mapping[int, list[RouteBFix]]) -> Text | None:
    """Why a check does not pass, and what would make it. `fixes` is empty if none were sought at all."""
    if check.verdict == "OK":
        return None
    if not fixes:
        return why(check)
    found = fixes_text(fixes[check.number]) if check.number in fixes else _UNSOUGHT
    return why(check) + Text("。", ". ") + found


def _check_row(kind: Text, check: RouteBCheck, fixes: Mapping[int, list[RouteBFix]]) -> list[Any]:
    escape = check.escape
    times = (escape.start, escape.travel.time, escape.queue, escape.time, check.t_smoke)
    return [check.room.name, kind, *map(_figure, times), check.verdict, _advice(check, fixes)]


def check_rows(route_b: RouteB) -> Iterator[list[Any]]:
    """The rows of CHECKS: the room checks and then the floor checks, under a title if there are several readings."""
    for each in route_b.readings:
        if len(route_b.readings) > 1:
            yield [SECTION + READINGS[each.reading], *[None] * (len(CHECKS.columns) - 1)]
        for check in each.rooms:
            yield _check_row(Text("居室避難", "room"), check, each.room_fixes)
        for check in each.fires:
            yield _check_row(Text("階避難", "floor"), check, each.fire_fixes)


def working_rows(route_b: RouteB) -> Iterator[Row]:
    """The rows of the calculation sheet."""
    for step in steps(route_b):
        if step.basis is None:
            yield title(step.item)
        else:
            value = float(f"{step.value:.5g}") if isinstance(step.value, float) else step.value
            unit = Text(_UNITS.get(step.unit, step.unit), step.unit)
            yield [step.item, step.working, _figure(value), unit, _BASES[step.basis]]


def _lines(words: str, width: float) -> list[str]:
    surely_fits = 2 * len(words) <= width  # no character is wider than two digits
    return [words] if surely_fits else wrapped(words, width - 4)


def _wrapped(rows: Iterator[list[Any]], column: int, width: float) -> Iterator[list[Any]]:
    """The rows, with a long text in this column going on over several. A run cannot make a row taller."""
    for row in rows:
        text = as_text(row[column] or "")
        lines = zip_longest(_lines(text.ja, width), _lines(text.en, width), fillvalue="")
        for number, (ja, en) in enumerate(lines):
            cells = row if number == 0 else ["…", *[None] * (len(row) - 1)]
            yield [*cells[:column], Text(ja, en), *cells[column + 1 :]]


def route_b_cells(route_b: RouteB | None) -> Cells:
    if route_b is None:
        return {names.output("route_b_summary"): _OFF}
    return {
        **CHECKS.cells(_wrapped(check_rows(route_b), _FIX_COLUMN, _FIX_WIDTH)),
        **WORKING.cells(_wrapped(working_rows(route_b), _WORKING_COLUMN, _WORKING_WIDTH)),
        names.output("route_b_summary"): summary(route_b),
    }

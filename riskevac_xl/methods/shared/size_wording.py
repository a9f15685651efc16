"""The sentences for sizes that do not fit their rooms."""

from collections import defaultdict
from collections.abc import Iterable

from riskevac_xl.core.errors import Problem
from riskevac_xl.core.text import Text

from .sizes import Misfit, Rule, one_for_each_cell

_MOST_NAMED = 12
_IN_METRES = Text(
    "単位 (m) と小数点、室の面積を確かめてください。", " Check the unit (m), the decimal point and the room's area."
)
_IN_SQUARE_METRES = Text("単位 (m、m²) と小数点を確かめてください。", " Check the units (m, m²) and the decimal point.")
_COUNT = Text("人数と室の面積を確かめてください。", " Check the count and the room's area.")
_LEAVES = Text(
    "単位 (m) と小数点を確かめてください。複数の扉の合計なら、枚数を確かめてください。",
    " Check the unit (m) and the decimal point. If this is several doors together, check how many leaves are given.",
)
_SENTENCES = {
    Rule.DOORS_PAST_WALLS: Text(
        "{room} の扉の幅が合計 {found} m になり、壁に収まりません。入力できる合計: {limit} m まで。",
        "the doors of {room} come to {found} m, more than its walls can be. Allowed: up to {limit} m in all.",
    )
    + _IN_METRES,
    Rule.OPENINGS_PAST_WALLS: Text(
        "{room} の開口の幅が合計 {found} m になり、壁に収まりません。入力できる合計: {limit} m まで。",
        "the openings of {room} come to {found} m, more than its walls can be. Allowed: up to {limit} m in all.",
    )
    + _IN_METRES,
    Rule.ABSURD_LEAF: Text(
        "扉 1 枚の幅が {found} m になります。入力できる値: 1 枚 {limit} m まで。",
        "one leaf would be {found} m wide. Allowed: up to {limit} m a leaf.",
    )
    + _LEAVES,
    Rule.WIDTH_PAST_AREA: Text(
        "{room} は、この幅になりえません。入力できる値: {limit} m まで。",
        "{room} cannot be this wide. Allowed: up to {limit} m.",
    )
    + _IN_METRES,
    Rule.CRUSH: Text(
        "{room} に {found} 人は立てません。入力できる値: {limit} 人まで。",
        "{found} people cannot stand in {room}. Allowed: up to {limit}.",
    )
    + _COUNT,
    Rule.AREA_PAST_SURFACES: Text(
        "{found} m² の開口は {room} に収まりません。入力できる値: {limit} m² まで。",
        "{found} m² of openings cannot fit {room}. Allowed: up to {limit} m².",
    )
    + _IN_SQUARE_METRES,
    Rule.WIDE_LEAF: Text(
        "扉 1 枚の幅が {found} m になります。{limit} m を超える扉はまれです。",
        "one leaf would be {found} m wide, and few are wider than {limit} m.",
    )
    + _LEAVES,
    Rule.WIDE_GAP: Text(
        "{room} の開口としては広すぎるようです (目安は {limit} m まで)。",
        "this is very wide for an opening of {room}, where over {limit} m is unlikely.",
    )
    + _IN_METRES,
    Rule.MANY_OPENINGS: Text(
        "{room} の開口の幅が合計 {found} m になり、ごく細い室でなければ壁に収まりません (目安は {limit} m まで)。",
        "the openings of {room} come to {found} m. Only a very thin room of this area has over {limit} m of walls.",
    )
    + _IN_METRES,
    Rule.LARGE_VENTS: Text(
        "{room} の給排気の開口が合計 {found} m² になり、大きすぎるようです (目安は {limit} m² まで)。",
        "the vents or inlets of {room} come to {found} m², where over {limit} m² is unlikely.",
    )
    + _IN_SQUARE_METRES,
    Rule.WIDER_THAN_LONG: Text(
        "{room} の幅が、長さより大きくなります (目安は {limit} m まで)。",
        "{room} would be wider than it is long: over {limit} m is unlikely.",
    )
    + _IN_METRES,
    Rule.DENSE_CROWD: Text(
        "{room} に {found} 人は、すし詰めです (目安は {limit} 人まで)。",
        "{found} people would be packed tight in {room}, where over {limit} is unlikely.",
    )
    + _COUNT,
    Rule.HOLDS_TOO_MANY: Text(
        "{room} に滞留できるのは {limit} 人ほどです。", "about {limit} people at most can wait in {room}."
    )
    + _COUNT,
    Rule.HIGH_CEILING: Text(
        "{room} の天井としては高すぎるようです (目安は {limit} m まで)。",
        "this is very high for {room}, where over {limit} m is unlikely.",
    )
    + _IN_METRES,
    Rule.SHORT_WALK: Text(
        "{room} の最長の歩行距離としては短すぎるようです (目安は {limit} m 以上)。",
        "this is very short for the longest walk in {room}, where under {limit} m is unlikely.",
    )
    + _IN_METRES,
    Rule.LONG_WALK: Text(
        "{room} の歩行距離としては長すぎるようです (目安は {limit} m まで)。",
        "this is very long for a walk in {room}, where over {limit} m is unlikely.",
    )
    + _IN_METRES,
}


def _figure(number: float) -> str:
    return f"{round(number, 1):,.12g}"


def misfit_problem(misfit: Misfit, more: Text | str = "") -> Problem:
    room = f"{misfit.room.name} ({_figure(misfit.room.area)} m²)" if misfit.room else ""
    parts = {"room": room, "found": _figure(misfit.found), "limit": _figure(misfit.limit)}
    sentence = _SENTENCES[misfit.rule]
    typed = misfit.typed
    message = Text(sentence.ja.format(**parts), sentence.en.format(**parts)) + more
    return Problem(typed.name, message, typed.value, typed.row, typed.column)


def size_errors(misfits: Iterable[Misfit]) -> list[Problem]:
    return [misfit_problem(misfit) for misfit in one_for_each_cell(misfits) if misfit.is_impossible]


def _likewise(others: list[Misfit]) -> Text | str:
    if not others:
        return ""
    rows = ", ".join(str((misfit.typed.row or 0) + 1) for misfit in others[:_MOST_NAMED])
    rows += ", …" if len(others) > _MOST_NAMED else ""
    return Text(f"この表の次の行も同様です: {rows}", f" So too in these rows of the table: {rows}")


def size_warnings(misfits: Iterable[Misfit]) -> list[Problem]:
    """One for each rule and column, at the first row that breaks it."""
    alike = defaultdict(list)
    for misfit in sorted(one_for_each_cell(misfits), key=lambda each: each.typed.row or 0):
        alike[misfit.rule, misfit.typed.name, misfit.typed.column].append(misfit)
    return [misfit_problem(first, _likewise(others)) for first, *others in alike.values()]

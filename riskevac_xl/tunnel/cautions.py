"""What a reader must know before relying on a tunnel's risk value."""

from collections.abc import Collection, Iterator

from ..errors import Notice, Problem
from ..inputs.assumed import placeholders
from ..inputs.form import cell_problem
from ..inputs.values import Values
from ..text import Text
from .bore import automatic_positions, occupied_sides, tabulated_smoke
from .form import TUNNEL
from .inputs import SIZES, SMOKE_TABLE

_NO_FIRES = Text("0 のため火災は起きず、リスク値は 0 になります。", "this is 0, so there is no fire and no risk.")
_SHORT_TABLE = Text(
    "煙の表はここで終わりますが、煙はその先ほど早く来る傾向です。範囲外はこの時刻のままとするので、表を延ばしてください。",
    "the smoke table ends here, with smoke still arriving ever sooner. Beyond it this time holds: extend the table.",
)


def tunnel_placeholders(v: Values, given_elsewhere: Collection[str] = ()) -> list[Text]:
    has_rate = v["fire_rate"] is not None or "fire_rate" in given_elsewhere
    return placeholders(TUNNEL, v, unused=[*given_elsewhere, *["fire_per_accident"] * has_rate])


def _short_tables(v: Values) -> Iterator[Problem]:
    for size in v.rows(SIZES.name):
        for side in occupied_sides(v):
            rows = sorted(tabulated_smoke(v, size, side), key=lambda row: row["distance"])
            for end, inner, edge in ((0, 1, 0), (-1, -2, v["tunnel_length"])) if len(rows) > 1 else ():
                is_short = rows[end]["distance"] < edge if end else rows[end]["distance"] > edge
                if is_short and rows[end]["time"] < rows[inner]["time"]:
                    yield cell_problem(SMOKE_TABLE, rows[end], "distance", _SHORT_TABLE)


def input_cautions(v: Values) -> Iterator[Problem]:
    rates = ("accident_rate", "fire_per_accident") if v["fire_rate"] is None else ("fire_rate",)
    yield from (Problem(name, _NO_FIRES, 0) for name in ("daily_traffic", *rates) if v[name] == 0)
    if v.typed_or("fire_positions", automatic_positions(v)) < automatic_positions(v) / 4:
        message = Text("火点が粗く、リスク値が小さく出ることがあります。", "so few positions can understate the risk.")
        yield Problem("fire_positions", message, v["fire_positions"])
    yield from dict.fromkeys(_short_tables(v))


def cautions(v: Values) -> list[Notice]:
    count = len(tunnel_placeholders(v))
    ours = Text(f"{count} 件の入力が仮の値のままです。", f"{count} inputs are still placeholders.")
    return [*[ours] * bool(count), *input_cautions(v)]

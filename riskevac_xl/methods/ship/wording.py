"""The sentences of a ship's cautions."""

from riskevac_xl.core.errors import Notice, Problem
from riskevac_xl.core.text import Text, join
from riskevac_xl.engines.smoke.wording import CHOOSE_BOTH, MODELS
from riskevac_xl.methods.shared.rooms.wording import layout_notice

from .cautions import DeathsFall, HigherRisk, PartlyTyped, ShipCaution, StrayTimes, Uncounted, UnusedDeaths
from .inputs import DEATHS, GROUPS, TYPED_TIMES
from .stale import StaleRows

_MISSING = Text(
    "人命損失数が未入力です。シミュレーションの結果を入力してください (空欄は 0 とみなしません)。",
    "deaths are missing. Type the simulation's result, 0 or more; a blank is never taken as 0.",
)


def missing_deaths(row: int) -> Problem:
    return Problem(DEATHS.name, _MISSING, None, row, DEATHS.index("deaths"))


def notice(caution: ShipCaution) -> Notice:
    match caution:
        case HigherRisk(model, (lower, upper)):
            name = MODELS[model]
            message = Text(
                f"{name.ja}では PLL が高くなり、{lower:.3g}〜{upper:.3g} です。",
                f"the {name.en} gives a higher PLL, {lower:.3g} to {upper:.3g}.",
            )
            return Problem("smoke_model", message + CHOOSE_BOTH)
        case Uncounted(aboard, cases):
            message = Text(
                f"乗船者 {aboard:g} 人のうち、どのグループにも入らない人は安全とみなしています。グループの人数: ",
                f"of the {aboard:g} aboard, whoever is in no group counts as safe. The groups hold ",
            )
            return Problem(GROUPS.name, message + join(f"{label}: {people:g}" for label, people in cases[:8]))
        case StrayTimes((low, high), times):
            first = times[0]
            message = Text(
                f"{first.event} の {low:g}〜{high:g} s から大きく外れた"
                f"手入力の時間が {len(times)} 個あり、こちらが使われます。",
                f"{len(times)} typed times lie far outside the {low:g} to {high:g} s of {first.event}, "
                "and are used in its place.",
            )
            return Problem(TYPED_TIMES.name, message, first.time, first.row, TYPED_TIMES.index("time"))
        case DeathsFall(count):
            return Text(
                f"{count} 組の計算で、時間が遅いほうが人命損失数が少なくなっています。"
                "公表式の上下限は成り立たないので、包絡した上下限を使ってください。",
                f"In {count} series, deaths fall as times get later. The published bounds then do not hold: "
                "use the envelope bounds.",
            )
        case UnusedDeaths(rows):
            return Text(
                f"現在の計画にない {rows} 行の人命損失数は、表の末尾に残してあります (計算には使いません)。",
                f"{rows} rows of typed deaths are not in this plan. They are kept, unused, below it.",
            )
        case PartlyTyped(events):
            message = Text("境界時間の一部だけが手入力されています: ", "Only some boundary times are typed for: ")
            return message + join(events)
        case StaleRows(row, count):
            message = Text(
                f"この {count} 行の人命損失数は、時間、時間帯または人数を変える前の値です。"
                "シミュレーションをやり直してください (結果が同じ行は、セルを空にして計算してから入力し直します)。",
                f"the deaths of {count} rows were typed for other times, bands or people. Simulate them again. "
                "Where the result is the same, clear the cell, run, and type it again.",
            )
            return Problem(DEATHS.name, message, None, row, DEATHS.index("deaths"), rows=count)
        case _:
            return layout_notice(caution)

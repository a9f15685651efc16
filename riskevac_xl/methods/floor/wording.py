"""The sentences of a floor's verdict, fixes and assumptions."""

import math
import string
from collections import defaultdict
from collections.abc import Iterator, Sequence

from riskevac_xl.core.inputs.fields import Standing
from riskevac_xl.core.results import Verdict
from riskevac_xl.core.text import Text, join
from riskevac_xl.engines.smoke.cautions import HIGHEST_FAN_PRESSURE
from riskevac_xl.engines.smoke.wording import MODELS
from riskevac_xl.methods.shared.assumptions import AssumedRule
from riskevac_xl.methods.shared.run_length import CLEAR_CORRIDOR_RUN

from .calculation import Fires
from .cautions.caution import Caution, Concern
from .cautions.wording import named, sentence
from .fire import installed
from .fixes.levers import LARGEST_FAN, SOONEST_ALARM, Change
from .fixes.offers import LEAST_MARGIN, Fix
from .inputs import SYSTEMS
from .model import Floor
from .risk import Risk
from .starting import SLEEPERS_RESPONSE, has_sleepers
from .trial import FireRun
from .ways.network import STAIR_FLOW
from .ways.walks import CORRIDOR_WIDTH


def _outcome(run: FireRun) -> Text:
    """What happens in the space that governs."""
    found = run.deciding.judgement
    space = found.governing
    if space is None:
        return Text("煙を計算する空間を、誰も通りません。", "Nobody uses a space in which smoke is calculated.")
    name = run.fire.floor.spaces[space].name
    check = found.checks[space]
    empty = f"{check.egress:.1f} s"
    limit = f"{check.limit:.1f} s"
    gap = f"{abs(check.limit - check.egress):.1f} s"
    if check.verdict == "UNDETERMINED" and run.length < CLEAR_CORRIDOR_RUN:
        return Text(
            f"計算時間が足りません。t_max を {CLEAR_CORRIDOR_RUN:g} s 以上にしてください。",
            f"The run is too short to tell. Set t_max to {CLEAR_CORRIDOR_RUN:g} s or more.",
        )
    if check.verdict == "UNDETERMINED":
        return Text(
            f"{name} は、最長の計算でも避難が終わりません。避難開始時刻を入力してください。",
            f"{name} is not empty even on the longest run, which cannot tell. Type its start time.",
        )
    if check.egress == math.inf:
        return Text(
            f"{name} の在館者は避難を始めず、{limit} に煙がすべての経路をふさぎます。",
            f"The people in {name} never start, and at {limit} smoke shuts their last way out.",
        )
    if check.limit == math.inf:
        return Text(
            f"{name} は {empty} に無人になり、煙層は限界高さに達しません。",
            f"{name} is empty at {empty}, and never fills.",
        )
    side = Text("後", "after") if check.verdict == "NG" else Text("前", "before")
    return Text(
        f"{name} が無人になるのは {empty} で、煙層が限界高さに達する {limit} の {gap} {side.ja}です。",
        f"{name} is empty at {empty}, {gap} {side.en} its layer reaches the limit ({limit}).",
    )


def reason(run: FireRun) -> Text:
    """Why a fire has its verdict."""
    model = MODELS[run.deciding.setting.model]
    name = run.fire.name
    return Text(f"{name} の火災 ({model.ja}): ", f"Fire in {name}, by the {model.en}: ") + _outcome(run)


def risk_reason(risk: Risk) -> Text:
    """Why the risk has its verdict."""
    if all(room.verification.allowed >= 1 for room in risk.ranked):
        return Text(
            "許容死傷確率が 1 以上のため、検証は不要です。", "pa is 1 or more, so the floor needs no verification."
        )
    worst = risk.ranked[0]
    needed = f"{worst.verification.needed:.3g}"
    allowed = f"{worst.verification.allowed:.3g}"
    count = len(risk.ranked)
    failing = len([room for room in risk.ranked if room.verification.verdict != "OK"])
    return Text(
        f"最も不利な {worst.fire.name} の火災に必要な死傷確率は {needed}、許容値は {allowed} です。"
        f"{count} 室のうち {failing} 室が合格しません。",
        f"The worst fire, in {worst.fire.name}, needs a casualty probability of {needed} against the acceptable "
        f"{allowed}. {failing} of {count} fire rooms do not pass.",
    )


def changed_places(floor: Floor, change: Change) -> dict[str, float]:
    """The name and new value of each space or door that is changed. A change to the whole floor has none."""
    if change.key in ("alarm", "sprinklers", "reliability"):
        return {}
    rows = floor.spaces if change.adds_fans else floor.openings
    return {rows[target].name: value for target, value in change.places(floor).items()}


def added_warnings(fix: Fix) -> list[Text]:
    return [sentence(caution) for caution in fix.cautions]


def _widening(places: dict[str, float]) -> Text:
    doors_by_width = defaultdict(list)
    for name, width in places.items():
        doors_by_width[width].append(name)
    sentences = [
        Text(f"扉の幅を {width:g} m に: ", f"Widen to {width:g} m: ") + named(doors)
        for width, doors in doors_by_width.items()
    ]
    return join(sentences, Text("。", ". "))


def _change_text(floor: Floor, change: Change) -> Text:
    places = changed_places(floor, change)
    value = f"{change.value:g}"
    where = named(list(places))
    match change.key:
        case "sprinklers":
            return Text("スプリンクラーを設ける", "Fit sprinklers")
        case "reliability":
            return Text(f"各対策の作動確率を {value} 以上に", f"Raise each system's reliability to {value}")
        case "alarm":
            return Text(
                f"火災室の避難開始から {value} s 以内に警報", f"An alarm within {value} s of the fire room's start"
            )
        case "closers":
            return Text("自閉扉にする: ", "Fit closers to ") + where
        case "room_doors" | "exit_doors":
            return _widening(places)
        case _:
            exhaust = Text(
                f"室の煙で起動する排煙 {value} m³/min を各々に追加: ",
                f"Add {value} m³/min of exhaust, started by its own smoke, to each of ",
            )
            return exhaust + where


def _names_by_concern(fixes: Sequence[Fix]) -> dict[Concern, tuple[str, ...]]:
    """Each kind of warning that any fix adds, with all the places that it names, once each."""
    names: dict[Concern, list[str]] = defaultdict(list)
    for fix in fixes:
        for caution in fix.cautions:
            names[caution.kind].extend(caution.names)
    return {kind: tuple(dict.fromkeys(places)) for kind, places in names.items()}


def _found_fixes(floor: Floor, fixes: Sequence[Fix]) -> Iterator[Text]:
    """A line for each fix, with the letters of the warnings that it adds. Most add the same few, which follow once."""
    names = _names_by_concern(fixes)
    letters = dict(zip(names, string.ascii_letters, strict=False))
    for number, fix in enumerate(fixes, 1):
        line = f"{number}. " + join((_change_text(floor, change) for change in fix.changes), Text("、かつ ", "; and "))
        added = ", ".join(sorted({letters[caution.kind] for caution in fix.cautions}))
        if added:
            line += Text(f"  [増える警告: {added}]", f"  [adds the warning {added}]")
        yield line
    for kind, letter in letters.items():
        yield f"[{letter}] " + sentence(Caution(kind, names[kind]))


def fix_lines(floor: Floor, fixes: Sequence[Fix] | None, verdict: Verdict) -> list[Text]:
    """What to change, or why nothing is offered. `fixes` is None if none were looked for."""
    if verdict == "OK":
        return [
            Text("シミュレーションは合格で、そのための変更は不要です。", "The simulation passes, and needs no change.")
        ]
    if fixes is None:
        return [Text("対策は探していません (find_fixes)。", "No fix was looked for, as find_fixes is no.")]
    if not fixes:
        return [
            Text(
                f"組み合わせても、{LEAST_MARGIN:g} s 以上の余裕で合格する対策は見つかりません。"
                "試した範囲は、廊下・階段の幅までの扉、"
                f"{HIGHEST_FAN_PRESSURE:g} Pa・{LARGEST_FAN:,} m³/min までの排煙、{SOONEST_ALARM} s 以降の警報です。"
                "階段や廊下の拡幅、出口の追加、人数の削減を検討してください。",
                f"No fix passes by {LEAST_MARGIN:g} s, alone or together, with doors as wide as their corridor or "
                f"stair, exhaust up to {HIGHEST_FAN_PRESSURE:g} Pa and {LARGEST_FAN:,} m³/min, and an alarm after "
                f"{SOONEST_ALARM} s. Try a wider stair or corridor, another exit, or fewer people.",
            )
        ]
    return list(_found_fixes(floor, fixes))


def shown_caption(run: FireRun) -> Text:
    """The verdict, fire, smoke model and working systems of the run that is shown."""
    working = [label for key, label in SYSTEMS.items() if getattr(run.working, key)]
    fire = f"α = {run.alpha:.4g} kW/s²,  Qmax = {run.fire.q_max(run.working.sprinkler):,.0f} kW,  "
    systems = Text("作動: ", "working: ") + (join(working) if working else Text("なし", "nothing"))
    return f"{run.verdict}.  " + fire + MODELS[run.deciding.setting.model] + ";  " + systems


def assumptions(fires: Fires) -> Iterator[Text]:
    """The assumed rules that this floor uses."""
    floor = fires.floor
    yield Text("報告の方法の、任意の平面への拡張", "carrying the report's rules to any plan")
    if installed(floor).door:
        yield AssumedRule.DOOR_GAP.value
    if "expansion" in floor.conditions.models and not floor.conditions.leaky:
        yield AssumedRule.NO_LEAKAGE.value
    if any(space.walk is None and space.role != "stair" for space in floor.spaces):
        yield Text("空欄の歩行距離は面積からの概算", "a blank walk is estimated from the area")
    if any(space.role == "corridor" and space.walk is None and space.width is None for space in floor.spaces):
        yield Text(f"幅が空欄の廊下は {CORRIDOR_WIDTH} m", f"a corridor with no width is {CORRIDOR_WIDTH} m wide")
    if any(space.role == "stair" and space.width for space in floor.spaces):
        yield Text(f"階段の流動係数は {STAIR_FLOW} 人/m/s", f"a stair passes {STAIR_FLOW} persons/m/s")
    if any(space.people and has_sleepers(space) and space.response_time is None for space in floor.spaces):
        yield Text(
            f"就寝・介護の室の反応時間は {SLEEPERS_RESPONSE:g} s (導出値)",
            f"people asleep or in care respond in {SLEEPERS_RESPONSE:g} s (derived)",
        )
    if any(floor.is_outer_vent(opening) and opening.open_time is None for opening in floor.openings):
        yield Text(
            "排煙窓は、その室の煙層が 10% 降下すると開く", "a vent opens when its space's layer has dropped 10 %"
        )
    if floor.q_max is None and any(run.fire.q_max_rules.basis != "windows" for run in fires.ranked):
        yield Text(
            "窓が小さいか無い室の Qmax は、扉による値かスプリンクラー作動時の値",
            "where windows are small or absent, Qmax is the doors' or a sprinklered fire's",
        )
    if floor.use.speed_standing is Standing.ASSUMED:
        yield AssumedRule.WALKING_SPEED.value

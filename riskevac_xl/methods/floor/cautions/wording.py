"""The sentences of a floor's cautions."""

from collections.abc import Sequence

from riskevac_xl.core.errors import Notice, Problem
from riskevac_xl.core.text import Text, first_named
from riskevac_xl.engines.smoke.cautions import HIGHEST_FAN_PRESSURE
from riskevac_xl.engines.smoke.constants import HOT_LAYER, NEAR_LIMIT
from riskevac_xl.methods.floor.starting import SLEEPERS_RESPONSE
from riskevac_xl.methods.floor.tables import OPENINGS, ROOMS, TO_REVIEW, WALKS
from riskevac_xl.methods.floor.ways.joined import LONGEST_LAYER
from riskevac_xl.methods.floor.ways.network import USUAL_STAIR

from .caution import Caution, Concern
from .of_passes import TALLEST_USUAL_DOOR
from .of_runs import THIN_MARGIN

_MOST_NAMED = 12
_CAUTIONS = {
    Concern.UNREVIEWED: Text(
        "図面から推定した値が未確認で、判定はそれに依存します。確認事項のシートで確認してください",
        "the verdict rests on guesses from the drawing that are not confirmed. Review each, and say yes",
    ),
    Concern.NEED_HELP: Text(
        "避難に介助が必要な人はモデル化していません。全員が自力で歩くとして計算しています",
        "people who need help to move are not modelled. Everybody is taken to walk unaided",
    ),
    Concern.OPEN_STAIR: Text(
        "扉がないため、階段に煙が入ります。階段の中と他の階は判定していません",
        "with no door here, smoke enters the stair. The stair and the other storeys are not judged",
    ),
    Concern.UNLIMITED_STAIR: Text(
        f"幅が空欄の階段は何人でも流せるとしていますが、扉からの流入は、幅 {USUAL_STAIR} m の階段、またはその階段の"
        "屋外への出口の能力を超えます。階段の幅を入力してください",
        f"a stair with no width is unlimited, and the doors of these pass more than a stair of {USUAL_STAIR} m, or "
        "their own way out, could. Type their widths",
    ),
    Concern.SHUT_STAIR: Text(
        "階段から屋外への扉がどれも通れません。この OK は、階段が他の階で屋外に通じると仮定しています",
        "nobody can pass any door from these stairs to the outside. This OK assumes that they lead out on another "
        "storey",
    ),
    Concern.TALL_STAIR_DOOR: Text(
        f"高さ {TALLEST_USUAL_DOOR} m を超える階段の扉は、開いている間、多くの煙を階段へ逃がし、この階を有利にします。"
        "階段の中は判定していません",
        f"a stair door over {TALLEST_USUAL_DOOR} m high lets much smoke into the stair while it stands open, which "
        "favours this floor. The stair is not judged",
    ),
    Concern.EXITS_APART: Text(
        "屋外への複数の扉を、別々の端にあるとみなしました。並んでいれば廊下の幅を分け合います。"
        "扉の間の歩行距離を入力してください",
        "the doors from these to the outside are taken to be at different ends. Side by side they would share the "
        "width. Type the walk between them",
    ),
    Concern.ROUSED_SLEEPERS: Text(
        "扉なしでつながる室の人がすぐに起こすと仮定し、就寝・介護の反応時間を見込んでいません。"
        "そうでなければ、その室にも同じ反応時間を入力してください",
        "people in a room joined with no door are assumed to rouse these at once, so sleepers get no response time. "
        "If not, type that time for the joined room too",
    ),
    Concern.CONNECTING_DOOR: Text(
        "警報がなく、隣室の人は、この扉から入る煙で避難を始めることがあります。ふだん閉じている扉なら、閉鎖時刻を 0 に"
        "して確かめてください",
        "with no alarm, people next door may start only as smoke comes through this door. If it usually stands shut, "
        "check with a close_time of 0",
    ),
    Concern.NO_DOOR: Text(
        "廊下との間に扉がない室は、廊下の煙を引き込み、その煙で他の室の避難も早めます。扉を付けるなら計算し直してください",
        "with no door here, a room draws smoke from the corridor, and its own smoke starts the others sooner. "
        "Calculate again before fitting one",
    ),
    Concern.QUICK_SLEEPERS: Text(
        f"就寝・介護の室の反応時間が、空欄のときの {SLEEPERS_RESPONSE:g} s (導出値) より短い値です",
        f"people asleep or in care respond sooner here than the {SLEEPERS_RESPONSE:g} s (derived) of a blank",
    ),
    Concern.FEW_PEOPLE: Text(
        "人数が密度 × 面積の 8 割未満で、残りの人は計算に入っていません",
        "these have under 80 % of density × area, and the rest are left out of the calculation",
    ),
    Concern.CANNOT_BURN: Text(
        "出火しない設定のため、検証していない室", "these cannot burn, so no fire in them is verified"
    ),
    Concern.TYPED_START: Text(
        "避難開始が手入力です。どの火災でも、その時刻までに警報などで必ず気付くと仮定しています",
        "a typed start holds in every fire. Whatever starts people by then, such as an alarm, is assumed to work",
    ),
    Concern.SHORT_WALK: Text(
        "面積に比べて歩行距離が短すぎます。単位は m です", "the walk is very short for the area. Its unit is m"
    ),
    Concern.LONG_SPACE: Text(
        f"長さが {LONGEST_LAYER:g} m を超える空間を 1 つの煙層とみなすのは粗い近似です。"
        "複数の行に分け、天井までの「開口」でつないでください",
        f"one layer for a space over {LONGEST_LAYER:g} m long is a rough guess. "
        'Cut it into several rows, joined by openings of the type "open" up to the ceiling',
    ),
    Concern.OCCUPIED_COMMON: Text(
        "在館者がいるのに、出火しないとしている廊下・付室",
        "these corridors or vestibules have occupants, yet cannot burn",
    ),
    Concern.LARGE_CORE: Text(
        "階段や付室にしては広すぎます。この用途には在館者も火災もありません",
        "these seem too large for a stair or vestibule, which has no occupants and no fire",
    ),
    Concern.NO_OPEN_LEAF: Text(
        "煙が通る枚数が 0 です。実際には避難の間、扉が開きます",
        "no leaf is open to smoke, though real doors open while people leave",
    ),
    Concern.NO_EXIT: Text(
        "狭い、低い、または床から高いため、出口にならない扉", "these doors are too narrow, low or raised to be exits"
    ),
    Concern.TYPED_VENT: Text(
        "開放時刻が手入力です。どの火災でも、その時刻までに排煙窓を開ける手段があると仮定しています",
        "a typed opening time holds in every fire. Whatever opens these vents by then is assumed to work",
    ),
    Concern.STRAY_POINT: Text(
        "開口の名前ではないため起点とみなしましたが、その空間には在館者がいません",
        "no opening has these names, so they are starting points, but nobody starts in their space",
    ),
    Concern.UNUSED_FAN: Text(
        "煙を計算しない室にあるか、そこで起動するため、どの火災でも働かないファン",
        "these run in no fire, as smoke is not calculated in their room or in the one that starts them",
    ),
    Concern.LOW_LIMIT: Text("公表値の 1.8 m より低い値です", "this is below the published 1.8 m"),
    Concern.SMALL_Q_MAX: Text(
        "スプリンクラー作動時より小さい火源です。単位は kW です", "this is less than a sprinklered fire. The unit is kW"
    ),
    Concern.NEVER_FAILS: Text(
        "作動確率が空欄のため、必ず作動すると仮定しています",
        "this reliability is blank, so the system is assumed to work",
    ),
    Concern.NOT_INSTALLED: Text(
        "この階にない対策のため、分岐にしていません",
        "the floor has no such system, so it is no branch and gets no credit",
    ),
    Concern.SAME_FIRE: Text(
        "手入力のため、スプリンクラーが作動しなくても火源は大きくなりません",
        "this is typed, so the fire is assumed to grow no larger when the sprinklers fail",
    ),
    Concern.NEVER_START: Text(
        "避難を始めない室があり、その経路の 1 つが限界高さに達しないため合格としています (仮定)。火災室",
        "Some rooms never start, and pass because one way out stays above the limit height (assumed). Fires",
    ),
    Concern.THIN_MARGIN: Text(
        f"火災室の外の余裕が、煙が限界に達する時間の {THIN_MARGIN:.0%} 未満です。"
        "扉を広げるだけでも NG になりえます。火災室",
        f"Beyond the fire room the margin is under {100 * THIN_MARGIN:g} % of the smoke's time, so even a wider door "
        "can lose this OK. Fires",
    ),
    Concern.NEAR_LIMIT: Text(
        f"避難中、煙層が限界高さの上 {NEAR_LIMIT:g} m 以内にとどまります。余裕時間が長くても、扉や天井のわずかな違いで "
        "NG になります。排煙を増やすか、避難を早めてください。火災室",
        f"A layer lingers within {NEAR_LIMIT:g} m of the limit over people. However long the margin, a small change of "
        "a door or a ceiling can lose this OK. Add exhaust, or start people sooner. Fires",
    ),
    Concern.HOT_LAYER: Text(
        f"避難中に煙層が {HOT_LAYER:g} °C (仮定値) を超えます。判定は放射熱を考慮していません。火災室",
        f"A layer passes {HOT_LAYER:g} °C (assumed) over people. The verdict ignores its radiant heat. Fires",
    ),
    Concern.FAN_PRESSURE: Text(
        f"ファンに必要な圧力差が {HIGHEST_FAN_PRESSURE:g} Pa (仮定値) を超え、実機は定格風量を出せません。火災室",
        f"The fans need over {HIGHEST_FAN_PRESSURE:g} Pa (assumed), so a real one would not deliver its flow. Fires",
    ),
    Concern.SHUT_IN_USE: Text(
        "閉鎖時刻の後も人が通る扉があります。実際にはその間、煙も通ります。火災室",
        "People still pass a door after its typed closing time, so a real one would let smoke through. Fires",
    ),
    Concern.RAISED_Q_MAX: Text(
        "窓が小さいか無いため、Qmax は開いている扉から求めるか、スプリンクラー作動時の値としました (仮定)。火災室",
        "Windows are small or absent, so Qmax comes from the open doors, or is a sprinklered fire's (assumed). Fires",
    ),
    Concern.OTHER_MODEL: Text(
        "選ばなかった煙モデルでは判定が変わります。「両方」を選ぶと悪いほうで判定します。火災室",
        "The smoke model that was not chosen gives another verdict. Choose both to let the worse decide. Fires",
    ),
    Concern.DISPLACED_AIR: Text(
        "火災室から押し出されるほぼ常温の空気が、CFAST のように隣で層を作るとすると合格しません。火災室",
        "This OK is lost if barely warm air, pushed out of the fire room, forms a layer as in CFAST. Fires",
    ),
    Concern.WINDOW: Text(
        "この OK は、窓が割れて煙が抜けると仮定しています。割れなければ NG です。火災室",
        "This OK relies on a window breaking and venting smoke, which is assumed to work. If it holds, it is NG. Fires",
    ),
    Concern.SLOWER_FAILS: Text(
        "設計火源では合格しますが、より遅い火災では合格しません。火災室",
        "A scenario passes at its design fire, but not at a slower one. Fires",
    ),
    Concern.TYPED_FIRE_FAILS: Text(
        "リスク基盤検証は合格ですが、入力した α では合格しない火災があります。火災室",
        "The risk verification passes, but at the typed α some fires do not. Fires",
    ),
}
_TABLES = {table.name: table for table in (ROOMS, OPENINGS, WALKS, TO_REVIEW)}


def named(names: Sequence[str]) -> Text:
    """A list of names. A long one is cut short, with the number left out."""
    return first_named(names, _MOST_NAMED)


def sentence(caution: Caution) -> Text:
    ending = ": " + named(caution.names) if caution.names else Text("。", ".")
    return _CAUTIONS[caution.kind] + ending


def notice(caution: Caution) -> Notice:
    """Its sentence, with the input or the cell that it points at, if any."""
    text = sentence(caution)
    if caution.at is None:
        return text
    name, row, column = caution.at
    column_number = _TABLES[name].index(column) if column else None
    return Problem(name, text, None, row, column_number)

"""The inputs, columns and tables that Route B adds to a floor. One that does not ask for it needs none of them."""

from riskevac_xl.core.inputs.fields import NAME, YES_NO, Choice, Field, Standing, Table, choice, words
from riskevac_xl.core.text import Text

from .wording import FINISH_CHOICES

_B = Text("B: ", "B: ")
_ROOM = words("room", Text("室", "Room"), refers_to=("rooms",))
_AS_HEIGHT = Text("天井高さと同じ", "the height")
_BY_USE = Text("用途による", "by use")


def _switch(name: str, label: Text, default: Choice, *others: Choice) -> Field:
    return choice(f"route_b_{name}", label, (default, *others), automatic=default.label, standing=Standing.READ)


def _metres(name: str, label: Text, automatic: Text | None = None) -> Field:
    return Field(name, label, "m", 0, 30, automatic=automatic)


FIELDS = (
    choice(
        "verify_route_b",
        Text("ルート B (階避難安全検証法)", "Verify Route B"),
        YES_NO,
        "no",
        automatic=Text("無し", "no"),
    ),
    choice(
        "route_b_finish",
        Text("内装が空欄の室の内装", "Finish, where a room has none"),
        FINISH_CHOICES,
        automatic=Text("各室に入力が必要", "each room needs its own"),
    ),
    _switch(
        "path",
        Text("階の出口のある居室からの煙", "Smoke from a room with a floor exit"),
        Choice("alone", Text("その室のみ", "alone")),
        Choice("next", Text("次の室まで", "next")),
    ),
    _switch(
        "height",
        Text("限界煙層高さを決める開口", "Openings that set the limit height"),
        Choice("all", Text("すべて", "all")),
        Choice("next", Text("次の室へのもの", "next")),
    ),
    _switch(
        "comparison",
        Text("階避難の比較", "Comparing the floor checks"),
        Choice("each", Text("火災室ごと", "each")),
        Choice("strict", Text("最長と最短", "strict")),
    ),
    _switch(
        "doorless",
        Text("扉のない開口でつながる室", "Rooms that meet with no door"),
        Choice("both", Text("両方", "both")),
        Choice("separate", Text("別室", "separate")),
        Choice("merged", Text("一室", "merged")),
    ),
)
ROOM_COLUMNS = (
    choice("finish", _B + Text("内装", "Finish"), FINISH_CHOICES, automatic=Text("route_b_finish", "route_b_finish")),
    Field(
        "exit_width",
        _B + Text("階段の地上への出口幅", "A stair's final exit"),
        "m",
        0.1,
        100,
        automatic=Text("階段でなければ不要", "needed only for a stair"),
    ),
    choice(
        "habitable",
        _B + Text("居室", "Habitable"),
        YES_NO,
        automatic=Text("人のいる室", "a room with people"),
        standing=Standing.ASSUMED,
    ),
    choice(
        "low_risk",
        _B + Text("火災のおそれの少ない室", "Low-risk"),
        YES_NO,
        automatic=Text(
            "準不燃以上の廊下、付室、便所、機械室、不燃物の倉庫",
            "a corridor, vestibule, toilet, machine room or inert store, quasi non-combustible or better",
        ),
        standing=Standing.READ,
    ),
    Field(
        "fire_load",
        _B + Text("発熱量 q", "Fire load q"),
        "MJ/m²",
        0,
        20_000,
        automatic=_BY_USE,
        standing=Standing.PUBLISHED,
    ),
    _metres("height_low", _B + Text("最低の床からの天井高さ", "Height over the lowest floor"), _AS_HEIGHT),
    _metres("height_top", _B + Text("最大の天井高さ", "Greatest height"), _AS_HEIGHT),
    Field(
        "inlet_area",
        _B + Text("給気口 (高さ 1.8 m 以下)", "Inlets at or below 1.8 m"),
        "m²",
        0,
        10_000,
        automatic=Text("なし", "none"),
    ),
    Field(
        "holds",
        _B + Text("滞留可能人数 C", "Holds C"),
        "persons",
        0,
        100_000,
        automatic=Text("この空間の面積 / a_n", "this space's area / a_n"),
        standing=Standing.READ,
    ),
    choice(
        "in_start_area",
        _B + Text("避難開始の面積に算入", "In start areas"),
        YES_NO,
        automatic=Text("有り", "yes"),
        standing=Standing.READ,
    ),
)
OPENING_COLUMNS = (
    Field(
        "fire_class",
        _B + Text("防火設備 (0、1 号、2 号)", "Fire door class"),
        "",
        0,
        2,
        automatic=Text("0", "0"),
        kind="integer",
    ),
    choice(
        "is_exit",
        Text("出口とする", "Is an exit"),
        YES_NO,
        automatic=Text(
            "通れる開口は出口 (ルート B では避難先へ向かう)", "any that can be passed is; for Route B, towards `to`"
        ),
        former_labels=(_B + Text("出口とする", "Is an exit"),),
    ),
    Field(
        "smoke_area", _B + Text("開口面積", "Area"), "m²", 0.001, 6000, automatic=Text("幅 × 高さ", "width × height")
    ),
    Field(
        "load",
        _B + Text("通過人数 P_load", "Load P_load"),
        "persons",
        0,
        100_000,
        automatic=Text("避難先を通りうる全員", "all who could use the space beyond"),
        standing=Standing.READ,
    ),
)
WALK_COLUMNS = (
    choice(
        "kind",
        _B + Text("種別", "Kind"),
        (
            Choice("level", Text("水平", "level")),
            Choice("seating", Text("客席", "seating")),
            Choice("up", Text("上り", "up")),
            Choice("down", Text("下り", "down")),
        ),
        automatic=Text("水平", "level"),
    ),
    Field(
        "square_length",
        _B + Text("壁に平行な距離", "Parallel to the walls"),
        "m",
        0,
        1000,
        automatic=Text("距離と同じ", "the length"),
    ),
)
VENTS = Table(
    "vents",
    Text("ルート B の排煙口", "Smoke vents for Route B"),
    (
        NAME,
        _ROOM,
        choice(
            "type",
            Text("種別", "Type"),
            (
                Choice("natural", Text("自然", "natural"), ("自然排煙",)),
                Choice("fan", Text("機械", "fan"), ("機械排煙",)),
                Choice("push", Text("押出", "push"), ("押出排煙",)),
            ),
        ),
        Field("area", Text("開口面積", "Area"), "m²", 0.001, 1000),
        _metres("bottom", Text("下端", "Bottom")),
        _metres("top", Text("上端", "Top")),
        Field(
            "rate",
            Text("風量 w", "Rate w"),
            "m³/min",
            1,
            20_000,
            automatic=Text("自然排煙では不要", "not needed for a natural vent"),
        ),
        words("group", Text("連動する組", "Group"), automatic=Text("単独で開く", "it opens alone")),
        words(
            "zone",
            Text("防煙区画", "Zone"),
            automatic=Text("室に区画がない", "its room has no zones"),
            refers_to=("zones",),
        ),
    ),
    most=1000,
    note=Text(
        "ルート B だけが使います。30 m 以内で同時に開くものは同じ組にします。自然・機械排煙には、"
        "室の給気口が必要です。",
        "Only Route B uses these. Vents that open together within 30 m share a group. Natural vents and fans need the "
        "room's inlet.",
    ),
    grows=True,
)
ZONES = Table(
    "zones",
    Text("ルート B の防煙区画", "Smoke zones for Route B"),
    (
        NAME,
        _ROOM,
        Field("area", Text("面積", "Area"), "m²", 0.5, 20_000),
        _metres("curtain_bottom", Text("垂れ壁の下端 (最高) H_w", "Highest curtain edge H_w")),
        _metres(
            "curtain_lowest", Text("垂れ壁の下端 (最低)", "Lowest curtain edge"), Text("最高と同じ", "the highest")
        ),
        _metres("height_top", Text("最大の天井高さ", "Greatest height"), Text("室と同じ", "its room's")),
    ),
    most=1000,
    note=Text("室を区画する場合は、その室のすべての区画を入力します。", "If a room has zones, list all of them."),
    grows=True,
)

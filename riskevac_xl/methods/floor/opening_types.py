"""The types of opening, with their everyday words.

A door has a closer only where the word says that it stands shut. 防火戸 does not, and a 随時閉鎖 door stands open until
a detector frees it, so both are plain doors. A shutter or a revolving door is no exit, and 開口部 or 防火設備 may be a
window, so those are not read.
"""

from riskevac_xl.core.inputs.fields import Choice
from riskevac_xl.core.text import Text

_DOOR = (
    *("ドア", "戸", "出入口", "出入り口", "非常口", "非常扉", "開戸", "開き戸", "開き扉", "片開き", "片開き戸"),
    *("片開き扉", "片開きドア", "両開き", "両開き戸", "両開き扉", "両開きドア", "親子扉", "親子ドア", "親子開き"),
    *("引戸", "引き戸", "片引戸", "片引き戸", "引分け戸", "引き分け戸", "引違い戸", "引き違い戸", "スライドドア"),
    *("折戸", "折れ戸", "自動ドア", "自動扉", "木製扉", "鋼製扉", "鉄扉", "スチールドア", "ガラス戸", "ガラス扉"),
    *("防火戸", "防火扉", "防火ドア", "常開", "常時開放", "常開防火戸", "随閉", "随時閉鎖", "随時閉鎖式"),
    *("随閉防火戸", "随時閉鎖式防火戸"),
    *("doors", "single door", "double door", "double doors", "swing door", "hinged door", "sliding door"),
    *("folding door", "automatic door", "exit door", "fire door"),
)
_CLOSING_DOOR = (
    *("自動閉鎖扉", "自閉", "自閉式", "自閉式扉", "自閉ドア", "自閉式ドア", "自閉式引戸", "自閉式引き戸"),
    *("常閉", "常閉扉", "常閉ドア", "常閉防火戸", "常閉防火扉", "常時閉鎖", "常時閉鎖式", "常時閉鎖扉"),
    *("常時閉鎖式防火戸", "常時閉鎖式防火扉", "常時閉鎖型防火戸", "防火戸(常閉)", "防火扉(常閉)"),
    *("クローザー付", "クローザー付き", "ドアクローザー付", "ドアクローザー付き"),
    *("self-closing door", "self-closing", "self-closing fire door", "door with closer"),
)
_OPEN = ("開放", "扉なし", "扉無し", "ドアなし", "建具なし", "建具無し", "三方枠", "opening", "no door", "archway")
_WINDOW = (
    *("ガラス窓", "腰窓", "高窓", "掃き出し窓", "引違い窓", "引き違い窓", "はめ殺し窓", "はめ殺し", "嵌め殺し窓"),
    *("FIX", "FIX窓", "windows", "fixed window"),
)
_VENT = ("給排気口", "排煙口", "自然排煙口", "自然排煙窓", "smoke vent")

OPENING_TYPES = (
    Choice("door", Text("扉", "door"), _DOOR),
    Choice("closing_door", Text("自閉扉", "closing door"), _CLOSING_DOOR),
    Choice("open", Text("開口", "open"), _OPEN),
    Choice("window", Text("窓", "window"), _WINDOW),
    Choice("vent", Text("排煙窓", "vent"), _VENT),
)

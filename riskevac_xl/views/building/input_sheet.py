"""The input sheet of the kind `building`, laid out like its plan: each opening lies between the spaces it joins."""

from riskevac_xl.core.text import Text
from riskevac_xl.methods.building.inputs import OTHER_ROOMS
from riskevac_xl.views.layout import entry, status, styles
from riskevac_xl.views.layout.canvas import Canvas, Page
from riskevac_xl.views.layout.entry import panel
from riskevac_xl.views.shared import labels

_PANEL = (23, 8, 8, 7.5)
LEFT, MIDDLE, RIGHT = 0, 5, 10
# The colours of a panel's title and of its body.
_FIRE = (styles.RED, styles.FIRE_TINT)
_OTHER_ROOMS = (styles.ORANGE, "#FDF0DC")
_CORRIDOR = (styles.BLUE, styles.CORRIDOR_TINT)
_VESTIBULE = (styles.GREEN, styles.VESTIBULE_TINT)
_OPENING = ("#757575", "#F7F7F7")
_ARROW = styles.CENTRED | {"bold": True, "font_color": styles.GREY}
_OUTSIDE = Text("屋外", "outside")


def _sizes(name: str, *parts: str) -> list[str]:
    return [f"{name}_{part}" for part in parts]


def _fan(name: str) -> list[str]:
    return [name, f"{name}_start_time"]


def _down(page: Page, row: int, *columns: int) -> int:
    """A row with an arrow down under each of these panels. Returns the row after it."""
    for column in columns:
        page.put(row, column, "↓", _ARROW, len(_PANEL))
    return row + 1


def _rooms(page: Page, row: int) -> int:
    """The fire room, the other rooms, and the openings above the corridor. Returns the row after them."""
    window = _sizes("window", "width", "bottom", "top", "break_temp", "break_time")
    panel(page, row, LEFT, Text("<1-0> 窓: 火災室 → ", "<1-0> Window: fire room → ") + _OUTSIDE, window, _OPENING)
    page.put(row + 3, MIDDLE - 1, "←", _ARROW)

    others = ["occupants_other", "door_unit_width", "area_per_door", "other_door_total_width", "walk_other"]
    others.append("t_start_other")
    others_end = panel(page, row, RIGHT, Text("非火災室 (全体)", "Other rooms, all together"), others, _OTHER_ROOMS)

    inside = [*_sizes("fire_room", "area", "height"), "parent_room_ratio", "occupants_fire_room", "walk_fire_room"]
    inside += ["t_start_fire_room", *_fan("exhaust_fire_room")]
    row = panel(page, row, MIDDLE, Text("1  火災室", "1  Fire room"), inside, _FIRE)
    row = _down(page, row, MIDDLE)

    door = _sizes("room_door", "width", "top", "count", "open_count", "closes", "total_width")
    end = panel(page, row, MIDDLE, Text("<1-2> 扉: 火災室 → 廊下", "<1-2> Door: fire room → corridor"), door, _OPENING)

    vent = _sizes("corridor_vent", "width", "bottom", "top")
    panel(page, end - 4, LEFT, Text("<2-0> 排煙窓: 廊下 → ", "<2-0> Vent: corridor → ") + _OUTSIDE, vent, _OPENING)
    page.put(end, LEFT, "↑", _ARROW, len(_PANEL))
    for between in range(others_end, end):
        page.put(between, RIGHT, "│", _ARROW | {"font_color": styles.LINE}, len(_PANEL))
    return _down(page, end, MIDDLE, RIGHT)


def _corridor(page: Page, row: int) -> int:
    """The corridor, across the whole page. Returns the row after it."""
    title = {"bold": True, "bg_color": styles.BLUE, "font_color": styles.WHITE, "indent": 1}
    page.put(row, 0, Text("2  廊下", "2  Corridor"), title, page.columns)
    for gutter in (MIDDLE - 1, RIGHT - 1):
        page.put(row + 1, gutter, None, {"bg_color": styles.CORRIDOR_TINT}, rows=3)
    panel(page, row + 1, LEFT, None, _sizes("corridor", "area", "height", "width"), _CORRIDOR)
    panel(page, row + 1, MIDDLE, None, [*_fan("exhaust_corridor"), "walk_corridor"], _CORRIDOR)
    end = panel(page, row + 1, RIGHT, None, [*_fan("supply_corridor"), None], _CORRIDOR)
    return _down(page, end, LEFT, RIGHT)


def _way_to_stair(page: Page, row: int, n: int) -> int:
    """Vestibule n and stair n, down one side of the page, with the vent in the middle. Returns the row after them."""
    column = LEFT if n == 1 else RIGHT
    space = n + 2  # the vestibule's number among the spaces
    name = f"vestibule{n}"
    vestibule = Text(f"付室{n}", f"vestibule {n}")
    door = ("width", "smoke_width", "top")

    title = Text(f"<2-{space}> 扉: 廊下 → ", f"<2-{space}> Door: corridor → ") + vestibule
    row = panel(page, row, column, title, _sizes(f"{name}_door", *door), _OPENING)
    row = _down(page, row, column)

    title = Text(f"<{space}-0> 給排気口: ", f"<{space}-0> Vent: ") + vestibule + " → " + _OUTSIDE
    vent_row = row if n == 1 else row + 4
    panel(page, vent_row, MIDDLE, title, _sizes(f"{name}_vent", "width", "bottom", "top"), _OPENING)
    if n == 1:
        page.put(vent_row + 1, MIDDLE - 1, "→", _ARROW)
    else:
        page.put(vent_row + 1, RIGHT - 1, "←", _ARROW)

    title = Text(f"{space}  付室{n} (面積 0: 付室なし)", f"{space}  Vestibule {n} (area 0: none)")
    inside = [*_sizes(name, "area", "height"), *_fan(f"exhaust_{name}"), *_fan(f"supply_{name}"), None]
    row = panel(page, row, column, title, inside, _VESTIBULE)
    row = _down(page, row, column)

    title = Text(f"<{space}-0> 扉: → 階段{n} (幅 0: 階段なし)", f"<{space}-0> Door → stair {n} (width 0: no stair)")
    row = panel(page, row, column, title, _sizes(f"stair{n}_door", *door), _OPENING)
    row = _down(page, row, column)

    title = Text(f"階段{n} (屋外とみなす)", f"Stair {n} (counts as outside)")
    page.put(row, column, title, styles.HEADING, len(_PANEL))
    return row + 1


def _settings(page: Page, row: int) -> int:
    """The panels under the plan. Returns the row after them."""
    fans = ["exhaust_start", "supply_start", "fan_ramp_time"]
    left = panel(page, row, LEFT, Text("機械排煙・給気", "Fans"), fans) + 1
    left = panel(page, left, LEFT, Text("天井", "Ceiling"), ["ceiling_finish", "ceiling_krc"])
    air = ["air_temp", *_sizes("air_temp", "fire_room", "corridor", "vestibule1", "vestibule2", "outside")]
    middle = panel(page, row, MIDDLE, Text("初期温度", "Air temperatures"), air)
    egress = ["walking_speed", "flow_coefficient", "vestibule_door_total_width", "stair_door_total_width"]
    egress += ["walk_vestibule", "vestibule_capacity", "limit_height"]
    right = panel(page, row, RIGHT, Text("避難時間の算定", "Egress"), egress)
    run = ["dt", "t_max", "output_interval", "pressure_time"]
    return panel(page, max(left, middle, right) + 1, LEFT, Text("実行時間", "The run"), run)


def _draw_other_rooms(canvas: Canvas) -> None:
    page = Page(canvas, Text("1入力(室別)", "1 Other rooms"), (32, 20, 20, 24, 24))
    status.head(page, Text("非火災室の室別入力", "The other rooms"))
    page.finish(entry.table(page, 3, OTHER_ROOMS.name))


def draw_input(canvas: Canvas, verdict: str) -> None:
    """The two input sheets. The first shows the result named `verdict`."""
    page = Page(canvas, labels.INPUT_SHEET, (*_PANEL, 2.5, *_PANEL, 2.5, *_PANEL))
    status.head(page, Text("煙流動と階避難の計算", "Smoke and egress on one floor"))
    entry.legend(page, 2, [(column, len(_PANEL)) for column in (LEFT, MIDDLE, RIGHT)])
    case = ["project_name", "floor_name", "case_name", "use", "total_room_area", "occupant_density"]
    row = panel(page, 4, LEFT, Text("計算ケース・用途と人数", "Case, use and occupants"), case)
    fire = ["alpha", "sprinkler", "q_max", "hrr_per_area", "smoke_model", "leakage"]
    panel(page, 4, MIDDLE, Text("設計火源と煙モデル", "Design fire and smoke model"), fire)
    status.headline(page, 4, RIGHT, verdict, len(_PANEL), 3)
    status.button(page, 8, RIGHT, len(_PANEL))

    page.section(row + 1, Text("平面図 (空間と開口)", "The floor: spaces and openings"))
    row = _rooms(page, row + 3)
    row = _corridor(page, row)
    left_end = _way_to_stair(page, row, 1)
    right_end = _way_to_stair(page, row, 2)
    row = max(left_end, right_end) + 1

    page.section(row, labels.SETTINGS)
    page.finish(_settings(page, row + 2))
    _draw_other_rooms(canvas)

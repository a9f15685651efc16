"""A small made-up drawing that follows the DXF convention, as Jw_cad would write it: R12, mm and Shift_JIS."""

from collections.abc import Iterator

from riskevac_xl.core.text import Language, Text

Point = tuple[int, int]


def _box(left: int, bottom: int, right: int, top: int) -> tuple[Point, ...]:
    return (left, bottom), (right, bottom), (right, top), (left, top)


ROOMS = {
    Text("事務室A", "Office A"): ((0, 2200), (14000, 2200), (14000, 12000), (5200, 12000), (5200, 7800), (0, 7800)),
    Text("会議室", "Meeting"): _box(0, 8000, 5000, 12000),
    Text("事務室B", "Office B"): _box(14200, 2200, 24000, 12000),
    Text("廊下", "Corridor"): _box(0, 0, 24000, 2000),
    Text("EVホール", "Lift hall"): _box(9000, -3200, 15000, -200),
    Text("西階段", "Stair W"): _box(0, -5200, 3000, -200),
    Text("東階段", "Stair E"): _box(21000, -5200, 24000, -200),
}
LINES: dict[Text, tuple[tuple[Point, Point], ...]] = {
    Text("扉", "DOOR"): (
        ((1000, 2100), (2600, 2100)),
        ((12000, 2100), (12900, 2100)),
        ((18000, 2100), (19600, 2100)),
        ((3500, 7900), (4400, 7900)),
        ((1000, -100), (2000, -100)),
        ((22000, -100), (23000, -100)),
    ),
    Text("窓", "WINDOW"): (((6000, 12100), (13000, 12100)), ((15000, 12100), (23000, 12100))),
    Text("開口", "OPEN"): (((10000, -100), (14000, -100)),),
}
ROOM_LAYER = Text("室", "ROOM")


def _tags(language: Language) -> Iterator[object]:
    room = ROOM_LAYER(language)
    yield from (0, "SECTION", 2, "HEADER", 9, "$ACADVER", 1, "AC1009", 0, "ENDSEC", 0, "SECTION", 2, "ENTITIES")
    for name, corners in ROOMS.items():
        yield from (0, "POLYLINE", 8, room, 66, 1, 10, 0, 20, 0, 70, 1)
        for x, y in corners:
            yield from (0, "VERTEX", 8, room, 10, x, 20, y)
        x, y = corners[0][0] + 400, (corners[0][1] + corners[-1][1]) // 2
        yield from (0, "SEQEND", 8, room, 0, "TEXT", 8, room, 10, x, 20, y, 40, 350, 1, name(language))
    for layer, lines in LINES.items():
        for (x, y), (u, w) in lines:
            yield from (0, "LINE", 8, layer(language), 10, x, 20, y, 11, u, 21, w)
    yield from (0, "ENDSEC", 0, "EOF")


def example_drawing(language: Language) -> bytes:
    return "".join(f"{tag}\r\n" for tag in _tags(language)).encode("cp932")

"""The worked example: a made-up office floor of 1,400 m², with a core at each end and an inner room."""

from typing import Any

from riskevac_xl.core.text import Text
from riskevac_xl.methods.shared.rooms.tables import OUTSIDE_NAME

_NW = Text("事務室 北西", "Office NW")
_NE = Text("事務室 北東", "Office NE")
_SW = Text("事務室 南西", "Office SW")
_SE = Text("事務室 南東", "Office SE")
_INNER = Text("応接室", "Inner meeting room")
_BOARD = Text("大会議室", "Boardroom")
_MEETING = Text("会議室", "Meeting room")
_CANTEEN = Text("休憩室", "Break room")
_STORE = Text("倉庫", "Store")
_PLANT = Text("機械室", "Plant room")
_TOILET_W = Text("便所 西", "Toilets W")
_TOILET_E = Text("便所 東", "Toilets E")
_WEST = Text("西廊下", "Corridor W")
_EAST = Text("東廊下", "Corridor E")
_HALL = Text("EV ホール", "Lift hall")
_LOBBY_W = Text("西付室", "Vestibule W")
_LOBBY_E = Text("東付室", "Vestibule E")
_STAIR_W = Text("西階段", "Stair W")
_STAIR_E = Text("東階段", "Stair E")

Row = dict[str, Any]


def _room(name: Text, area: float, height: float, use: str | None = None, **more: Any) -> Row:
    finish = None if use == "stair" else "non_combustible"
    return {"name": name, "area": area, "height": height, "use": use, "finish": finish, **more}


def _opening(name: str, a: Text, b: Text, width: float, top: float, kind: str, **more: Any) -> Row:
    return {"name": name, "from": a, "to": b, "width": width, "top": top, "type": kind, **more}


def _door(name: str, a: Text, b: Text, width: float) -> Row:
    return _opening(name, a, b, width, 2.1, "closing_door", leaves=2 if width > 1.5 else None, fire_class=2)


def _window(number: int, room: Text, width: float) -> Row:
    return _opening(f"W{number}", room, OUTSIDE_NAME, width, 2.6, "window", bottom=1.0)


_ROOMS = (
    _room(_NW, 270, 2.8),
    _room(_NE, 300, 2.8),
    _room(_SW, 180, 2.8, walk=19),
    _room(_SE, 180, 2.8, walk=19),
    _room(_INNER, 30, 2.8, "meeting", walk=8),
    _room(_BOARD, 72, 2.8, "meeting", occupants=24, walk=12),
    _room(_MEETING, 48, 2.8, "meeting", occupants=12, walk=10),
    _room(_CANTEEN, 48, 2.8, occupants=10, walk=10),
    _room(_STORE, 24, 2.8, "storage"),
    _room(_PLANT, 24, 2.8, "machine_room"),
    _room(_TOILET_W, 24, 2.4, "toilet"),
    _room(_TOILET_E, 24, 2.4, "toilet"),
    _room(_WEST, 66, 2.7, "corridor", walk=30, width=2.2),
    _room(_EAST, 66, 2.7, "corridor", walk=30, width=2.2),
    _room(_HALL, 40, 2.7, "corridor", walk=8, width=4),
    _room(_LOBBY_W, 12, 2.7, "vestibule", walk=4),
    _room(_LOBBY_E, 12, 2.7, "vestibule", walk=4),
    _room(_STAIR_W, 18, 3.8, "stair", width=1.2, exit_width=1.2),
    _room(_STAIR_E, 18, 3.8, "stair", width=1.2, exit_width=1.2),
)
_OPENINGS = (
    _door("D1", _NW, _WEST, 1.6),
    _door("D2", _NW, _WEST, 0.9),
    _door("D3", _NE, _EAST, 1.6),
    _door("D4", _NE, _EAST, 0.9),
    _door("D5", _SW, _WEST, 1.6),
    _door("D6", _SE, _EAST, 1.6),
    _opening("D7", _INNER, _NW, 0.9, 2.1, "door"),
    _door("D8", _BOARD, _HALL, 1.6),
    _door("D9", _MEETING, _WEST, 0.9),
    _door("D10", _CANTEEN, _EAST, 0.9),
    _door("D11", _STORE, _WEST, 0.8),
    _door("D12", _PLANT, _EAST, 0.8),
    _door("D13", _TOILET_W, _WEST, 0.8),
    _door("D14", _TOILET_E, _EAST, 0.8),
    _opening("O1", _HALL, _WEST, 2.2, 2.7, "open"),
    _opening("O2", _HALL, _EAST, 2.2, 2.7, "open"),
    _door("V1", _WEST, _LOBBY_W, 1.2),
    _door("V2", _EAST, _LOBBY_E, 1.2),
    _door("S1", _LOBBY_W, _STAIR_W, 1.0),
    _door("S2", _LOBBY_E, _STAIR_E, 1.0),
    _window(1, _NW, 22),
    _window(2, _NE, 25),
    _window(3, _SW, 15),
    _window(4, _SE, 15),
    _window(5, _BOARD, 6),
)
_CORNER = Text("奥の隅", "Far corner")
_WALKS = (
    (_NW, _CORNER, "D1", 24),
    (_NW, _CORNER, "D2", 22),
    (_NW, "D7", "D1", 20),
    (_NW, "D7", "D2", 12),
    (_NE, _CORNER, "D3", 26),
    (_NE, _CORNER, "D4", 24),
    (_WEST, "D1", "V1", 8),
    (_WEST, "D2", "V1", 24),
    (_WEST, "D5", "V1", 10),
    (_WEST, "O1", "V1", 30),
    (_EAST, "D3", "V2", 8),
    (_EAST, "D4", "V2", 24),
    (_EAST, "D6", "V2", 10),
    (_EAST, "O2", "V2", 30),
)
_FANS = (
    (Text("西排煙", "Exhaust W"), _WEST, "exhaust", 120, _WEST),
    (Text("東排煙", "Exhaust E"), _EAST, "exhaust", 120, _EAST),
)
EXAMPLE = {"rooms": _ROOMS, "openings": _OPENINGS, "walks": _WALKS, "fans": _FANS, "alpha": 0.0125, "sprinkler": "yes"}

"""The floor as a picture: coloured by results, or played through time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from riskevac_xl.core.text import Language, Text, as_text
from riskevac_xl.engines.egress.records import Array
from riskevac_xl.methods.shared.picture import Path, Picture
from riskevac_xl.views.layout.guide import text_lines

_WIDTH, _TALLEST = 720, 860  # pixels, so that it fits one page
_MOST_PIXELS_A_METRE, _MOST_PIXELS_IN_A_DIAGRAM = 40, 11  # for one unit of the picture
_SMALLEST_FONT, _LARGEST_FONT = 4.5, 11
_DIGIT_WIDTH = 0.6  # of the font's size
COMMON_COLOUR = "#EEF1F5"  # of a space that has no result of its own, such as a stair
FIRST_FRAME = 0.9  # of the time of egress, so that a film in which nobody is caught starts with people in it


class Shape(NamedTuple):
    """How one space is shown. `detail` is written under the name. `heights` and `people` are by time."""

    name: Text | str
    colour: str = "#FFFFFF"
    detail: Text | str = ""
    ceiling: float = 0.0
    heights: Array | None = None
    people: Array | None = None
    burns: bool = False


class Film(NamedTuple):
    """What plays a scene through time. `queues` are by door. The slider starts at `first`, which is also printed."""

    times: Array
    queues: Mapping[str, Array]
    limit: float
    first: float


@dataclass(frozen=True)
class Scene:
    """A block with the picture of a floor. It has a shape for each space, and `key` says what their colours mean."""

    picture: Picture
    shapes: Sequence[Shape]
    caption: Text
    film: Film | None = None
    key: Sequence[tuple[str, Text]] = ()
    macro = "scene"

    @property
    def scale(self) -> float:
        _, _, width, height = self.picture.bounds
        largest = _MOST_PIXELS_A_METRE if self.picture.is_to_scale else _MOST_PIXELS_IN_A_DIAGRAM
        return min(_WIDTH / width, _TALLEST / height, largest)

    @property
    def size(self) -> tuple[int, int]:
        _, _, width, height = self.picture.bounds
        return round(width * self.scale), round(height * self.scale)

    def drawing(self, language: Language) -> dict[str, Any]:
        """What the template draws, in pixels. A name is written no wider than its space."""
        picture = self.picture
        left, top, _, _ = picture.bounds
        scale = self.scale

        def at(x: float, y: float) -> tuple[float, float]:
            return round((x - left) * scale, 1), round((y - top) * scale, 1)

        def line(*paths: Path) -> str:
            return " ".join("M" + "L".join("{},{}".format(*at(*point)) for point in path) for path in paths)

        def space(number: int, rings: list[Path]) -> dict[str, Any]:
            shape = self.shapes[number]
            xs = [x for x, _ in rings[0]]
            digits = text_lines(as_text(shape.name)(language), 1)
            fitting = (max(xs) - min(xs)) * scale / (_DIGIT_WIDTH * digits + _DIGIT_WIDTH)
            size = min(max(fitting, _SMALLEST_FONT), _LARGEST_FONT)
            return {
                "number": number,
                "shape": shape,
                "path": line(*rings),
                "at": at(*picture.labels[number]),
                "size": round(size, 1),
            }

        return {
            "spaces": [space(number, rings) for number, rings in picture.outlines.items()],
            "doors": [
                {"name": name, "path": line(path), "at": at(*picture.marks[name])}
                for name, path in picture.doors.items()
            ],
            "windows": line(*picture.windows),
            "walks": line(*picture.walks),
        }

    @property
    def frames(self) -> dict[str, Any]:
        """The film's numbers for the script, with spaces by their number and doors in the picture's order."""
        assert self.film

        def short(values: Array | None, digits: int) -> list[float] | None:
            return None if values is None else values.round(digits).tolist()

        return {
            "times": short(self.film.times, 1),
            "limit": self.film.limit,
            "first": int(abs(self.film.times - self.film.first).argmin()),
            "spaces": [
                {"ceiling": shape.ceiling, "heights": short(shape.heights, 2), "people": short(shape.people, 2)}
                for shape in self.shapes
            ],
            "queues": [short(self.film.queues.get(name), 1) for name in self.picture.doors],
        }


FILM_CAPTION = Text(
    "灰色の濃さは煙層の降下、赤は限界高さ以下、橙の枠は火災室です。数字は人数と煙層下端高さ、青い円は扉の前で待つ人数です。",
    "Grey deepens as the layer drops, red is at or below the limit height, and the fire room is edged in orange. "
    "Each space shows its people and its layer's height, and each blue circle the queue at a door.",
)

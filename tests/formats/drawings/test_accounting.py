"""Properties of an import over seeded floors, and the list that it leaves to review."""

import random
import re
from dataclasses import replace

import pytest
import shapely
from shapely import LineString, box
from shapely.affinity import rotate, translate

from riskevac_xl.formats.drawings.joins.ways_out import Need, WayLink, ways_out
from riskevac_xl.formats.drawings.storey import Gap, Outline, Storey
from tests.support.imports import of_storey


def door(*ends, kind="door"):
    line = LineString(ends)
    return Gap(kind=kind, line=line, width=line.length, bottom=0, top=2.1)


def outline(name, shape):
    return Outline(source=name, name=name, shape=shape, height=3)


def offices(rng, count):
    """Along a corridor with a stair at its end."""
    outlines = [outline("Corridor", box(0, 0, 5 * count, 2)), outline("Stair", box(-3.2, 0, -0.2, 6))]
    gaps = [door((-0.1, 0.5), (-0.1, 1.5))]
    for n in range(count):
        outlines.append(outline(f"Office {n}", box(5 * n, 2.2, 5 * n + 4.8, rng.randint(5, 9))))
        gaps.append(door((5 * n + 1, 2.1), (5 * n + 1 + rng.choice((0.8, 0.9, 1.6)), 2.1)))
    return Storey(name="", outlines=outlines, gaps=gaps)


@pytest.mark.parametrize("seed", range(12))
def test_overlapping_spaces_keep_all_their_floor_and_count_none_twice(seed):
    rng = random.Random(seed)
    corners = [(rng.randint(0, 8), rng.randint(0, 8)) for _ in range(6)]
    shapes = [box(2 * x, 2 * y, 2 * (x + rng.randint(1, 5)), 2 * (y + rng.randint(1, 5))) for x, y in corners]
    assert sum(shape.area for shape in shapes) > shapely.union_all(shapes).area
    found = of_storey(Storey(name="", outlines=[outline(f"Office {n}", s) for n, s in enumerate(shapes)], gaps=[]))
    assert sum(found.column("area").values()) == pytest.approx(shapely.union_all(shapes).area)


@pytest.mark.parametrize("seed", range(8))
def test_copies_of_doors_add_no_width_and_each_is_used_or_listed_however_the_plan_is_turned(seed):
    rng = random.Random(seed)
    plain, degrees = offices(rng, 4), rng.uniform(0, 360)
    copies = [replace(g, line=translate(g.line, rng.uniform(-0.05, 0.05), rng.uniform(-0.1, 0.1))) for g in plain.gaps]
    gaps = [*plain.gaps, *rng.choices(copies, k=6), door((1, 4), (2, 4)), door((90, 0), (91, 0))]
    rng.shuffle(gaps)
    turned = Storey(
        name="",
        outlines=[replace(each, shape=rotate(each.shape, degrees, (0, 0))) for each in plain.outlines],
        gaps=[replace(gap, line=rotate(gap.line, degrees, (0, 0))) for gap in gaps],
    )
    found = of_storey(turned)
    assert found.ways == of_storey(plain).ways
    assert len(found.openings) + sum(int(re.search(r"×(\d+)", each)[1]) for each in found.skipped) == len(gaps)


def test_routine_doubts_take_one_row_for_each_kind_however_many_rooms_there_are():
    few, many = (of_storey(offices(random.Random(0), count)).review for count in (3, 30))
    assert len(few) == len(many)
    assert len(many) <= 6
    assert any("30 rows: Office 0, " in entry and "(+18)" in entry for entry in many)


def test_every_row_with_a_grave_doubt_is_named():
    storey = offices(random.Random(0), 14)
    review = "\n".join(of_storey(replace(storey, gaps=storey.gaps[:1])).review)
    trapped = " ".join(re.findall(r"! No doors lead .*", review))
    assert sorted(map(int, re.findall(r"Office (\d+)", trapped))) == list(range(14))


class TestGuesses:
    def renamed(self, name, count=5, **changes):
        storey = offices(random.Random(0), count)
        return of_storey(
            replace(storey, outlines=[replace(storey.outlines[0], name=name, **changes), *storey.outlines[1:]])
        )

    def test_a_corridor_has_the_width_that_most_of_it_has(self):
        with_a_bay = box(0, 0, 25, 2).union(box(0, -2, 3, 0))
        assert self.renamed("Corridor", shape=with_a_bay).rooms["Corridor"]["width"] == 2

    @pytest.mark.parametrize(("count", "depth", "use"), [(4, 2, "corridor"), (3, 2, None), (9, 4, None)])
    def test_a_nameless_space_is_a_corridor_only_if_it_is_narrow_and_joins_five(self, count, depth, use):
        found = self.renamed("K1", count, shape=box(0, 2 - depth, 5 * count, 2))
        assert (found.rooms["K1"]["use"], found.is_grave("corridor")) == (use, depth == 2)

    @pytest.mark.parametrize(
        ("name", "side", "row"),
        [
            ("EV", 5, ("machine_room", 0, False)),
            ("EV", 6, (None, None, None)),
            ("K2", 1.9, ("machine_room", 0, False)),
            ("K2", 2.1, (None, None, None)),
            ("Office", 1.9, (None, None, None)),
            ("倉庫", 5, ("storage", None, False)),
            ("病室", 5, ("hospital", 4, None)),
        ],
    )
    def test_a_sealed_space_is_empty_only_if_its_name_or_its_size_says_so(self, name, side, row):
        storey = offices(random.Random(0), 1)
        storey.outlines.append(outline(name, box(50, 0, 50 + side, side)))
        found = of_storey(storey).rooms[name]
        assert (found["use"], found["occupants"], found["can_burn"]) == row


def test_a_doubtful_way_is_used_only_by_those_who_have_no_surer_one():
    sure, spare = WayLink(0, None, Need.ALWAYS), WayLink(0, None, Need.PRIVATE_STAIR)
    chain = [
        WayLink(1, 2, Need.THROUGH_A_STAIR),
        WayLink(2, 0, Need.THROUGH_A_STAIR),
        WayLink(0, 2, Need.THROUGH_A_STAIR),
    ]
    unused = [
        spare,
        WayLink(1, None, Need.DOUBTFUL_DOOR),
        WayLink(3, None, Need.NEVER),
        WayLink(4, 0, Need.THROUGH_A_STAIR),
    ]
    assert ways_out(5, [sure, *chain, *unused, WayLink(1, 2, Need.UNSEEN_WALL)], [0, 1, 3]) == (
        {sure, *chain},
        {0, 1, 2},
    )

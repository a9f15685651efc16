"""Floors as tables, for the tests."""

import riskevac_xl

OUT = "outside"


def room(name, area, height=2.8, use=None, **more):
    return {"name": name, "area": area, "height": height, "use": use, **more}


def opening(a, b, width=0.9, kind=None, top=2.1, name=None, **more):
    return {"name": name or f"{a}>{b}", "from": a, "to": b, "width": width, "top": top, "type": kind, **more}


def inputs(rooms, openings, **more):
    plain = {"walks": [], "fans": [], "alpha": 0.05, "sprinkler": "no", "smoke_model": "published", "find_fixes": "no"}
    plain["exit_choice"] = "quickest"
    return riskevac_xl.example_inputs("floor") | plain | {"rooms": rooms, "openings": openings} | more


def calculate(rooms, openings, **more):
    return riskevac_xl.calculate("floor", inputs(rooms, openings, **more))


def spaces(result):
    return {row["name"]: row for row in result.tables["spaces"]}


def as_tables(total=2000, fire=500, corridor=200, exhaust=200, starts=(None, None), closes=False):
    """The example building, with the report's caps on its walks, and its air inlets open throughout."""
    rooms = [
        room("F", fire, walk=min(1.5 * fire**0.5, 30), start_time=starts[0]),
        room("R", total - fire, walk=27.57, can_burn="no", start_time=starts[1]),
        room("C", corridor, 2.6, "corridor", width=2, walk=min(0.75 * corridor / 2, 40)),
    ]
    openings = [
        opening("F", OUT, 25, "window", 2.8, bottom=1.1, break_temp=300),
        opening("F", "C", 2.4, "closing_door" if closes else "door", 2.4, leaves=3, open_leaves=2),
        opening("R", "C", 0.8 * (total - fire) / 190),
    ]
    for n in "12":
        rooms += [room(f"V{n}", 15, 2.4, "vestibule"), room(f"S{n}", 20, 3, "stair")]
        openings += [
            opening("C", f"V{n}", 1.5),
            opening(f"V{n}", f"S{n}", 0.85),
            opening(f"V{n}", OUT, 0.9, "vent", 0.9, open_time=0),
        ]
    return inputs(rooms, openings, fans=[["Fan", "C", "exhaust", exhaust, "C"]])


def random_floor(rng):
    """Corridors in a row with stairs, and rooms on them or inside each other."""
    count = rng.randint(1, 3)
    rooms = [room(f"C{n}", rng.uniform(30, 150), 2.7, "corridor", width=2) for n in range(count)]
    rooms.append(room("S", 20, 3, "stair"))
    openings = [opening(f"C{n}", f"C{n - 1}" if n else "S", 1.5, rng.choice(["door", "open"])) for n in range(count)]
    openings += [opening(f"C{count - 1}", OUT, 1.0)] * rng.randint(0, 1)
    for n in range(rng.randint(2, 5)):
        rooms.append(room(f"R{n}", rng.uniform(30, 400), use=rng.choice([None, None, "storage"])))
        onto = f"R{rng.randrange(n)}" if n and rng.random() < 0.25 else f"C{rng.randrange(count)}"
        openings.append(opening(f"R{n}", onto, rng.choice([0.9, 1.6]), rng.choice(["door", "closing_door"])))
        openings += [opening(f"R{n}", OUT, 6, "window", 2.6, name=f"W{n}", bottom=1)] * rng.randint(0, 1)
    rooms[-1]["occupants"] = 15
    fans = [[f"F{n}", f"C{n}", "exhaust", rng.choice([0, 150, 400]), f"C{n}"] for n in range(count)]
    more = {"alarm_delay": rng.choice([None, 40]), "sprinkler": rng.choice(["yes", "no"]), "smoke_model": "both"}
    return inputs(rooms, openings, fans=fans, alpha=10 ** rng.uniform(-3, -0.8), **more)

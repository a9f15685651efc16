"""From a tunnel's cell names to its typed objects."""

from typing import cast

from riskevac_xl.core.inputs.parse import name_key
from riskevac_xl.core.inputs.rules import is_among
from riskevac_xl.core.inputs.values import Values

from .inputs import EXITS, FACILITIES, NEEDED_BY_KIND, SIZES, SMOKE_COLUMNS, SMOKE_TABLE
from .model import ChartedFire, Facility, FacilityKind, FireSize, SmokePoint, SmokeSide, Spreading, Tunnel


def tabulated_smoke(v: Values, size: Values, side: str) -> list[Values]:
    own, rows = name_key(size.text("name")), v.rows(SMOKE_TABLE.name)
    return [row for row in rows if name_key(row.text("size")) == own and row.text("side") in ("", side)]


def smoke_parameters(size: Values, side: str) -> list[float | None]:
    downstream = [size.number_or_none(f"{name}_downstream") if side == "downstream" else None for name in SMOKE_COLUMNS]
    return [size.number_or_none(n) if own is None else own for n, own in zip(SMOKE_COLUMNS, downstream, strict=True)]


def _smoke(v: Values, size: Values, side: str) -> SmokeSide:
    points = (SmokePoint(row.number("distance"), row.number("time"), row.row) for row in tabulated_smoke(v, size, side))
    return SmokeSide(formula=Spreading(*(x or 0.0 for x in smoke_parameters(size, side))), points=tuple(sorted(points)))


def _size(v: Values, row: Values) -> FireSize:
    return FireSize(
        name=row.text("name"),
        share=row.number("share"),
        standard_start=row.number("standard_start"),
        alighting_time=row.number("alighting_time"),
        upstream=_smoke(v, row, "upstream"),
        downstream=_smoke(v, row, "downstream"),
    )


def _facility(row: Values) -> Facility:
    kind = cast(FacilityKind, row.text("kind"))
    figure = row.number(NEEDED_BY_KIND[kind])
    return Facility(name=row.text("name"), kind=kind, reliability=row.number("reliability"), figure=figure)


def read_tunnel(v: Values) -> Tunnel:
    length, sizes = v.number("tunnel_length"), tuple(_size(v, row) for row in v.rows(SIZES.name))
    return Tunnel(
        length=length,
        is_two_way=v.text("traffic_direction") == "two_way",
        daily_traffic=v.number("daily_traffic"),
        vehicle_density=v.number("vehicle_density"),
        persons_per_vehicle=v.number("persons_per_vehicle"),
        accident_rate=v.number("accident_rate"),
        fire_per_accident=v.number("fire_per_accident"),
        fire_rate=v.number_or_none("fire_rate"),
        correction_factor=v.number("correction_factor"),
        exit_spacing=v.typed_or("exit_spacing", 0.0),
        exit_positions=tuple(row.number("position") for row in v.rows(EXITS.name)),
        exit_blocked_distance=v.number("exit_blocked_distance"),
        walking_speed=v.number("walking_speed"),
        response_time=v.number("response_time"),
        fire_positions=v.number_or_none("fire_positions"),
        sizes=sizes,
        facilities=tuple(map(_facility, v.rows(FACILITIES.name))),
        charted=ChartedFire(
            size=next(size for size in sizes if is_among(v.text("case_fire_size"), [size.name])),
            position=v.typed_or("case_fire_position", length / 2),
            start=v.number("case_start_time"),
        ),
    )

"""The tunnel method by cell names."""

from collections.abc import Collection
from typing import NamedTuple

from riskevac_xl.core.errors import Notice
from riskevac_xl.core.inputs.assumed import placeholders
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.results import Result, ResultLabel
from riskevac_xl.core.text import Text
from riskevac_xl.methods.method import Findings, InputRange, Method

from .bore import automatic_positions
from .calculation import TunnelRun, automatic_fire_rate, fires_per_year, run_tunnel
from .cautions import cautions
from .form import TUNNEL
from .measures import Measure, measures
from .model import Tunnel
from .reader import read_tunnel
from .wording import measure_label, notice, still_placeholders

RESULTS = {
    "risk_value": ResultLabel("リスク値 (避難不能者 人/年)", "Risk (people unable to escape a year)"),
    "fire_frequency": ResultLabel("火災の頻度 (件/年)", "Fires a year"),
    "risk_curve_area": ResultLabel("近似リスクカーブの面積", "Area under the fitted risk curve"),
    "case_affected_length": ResultLabel("図の火災: 避難不能となる延長 (m)", "Charted fire: affected length (m)"),
    "case_people": ResultLabel("図の火災: 避難不能者 (人)", "Charted fire: people unable to escape"),
}


class StudiedTunnel(NamedTuple):
    run: TunnelRun
    measures: list[Measure]


def results_of(run: TunnelRun) -> dict[str, Result]:
    fit, length = run.fit, run.charted_length
    figures = (
        run.risk,
        fires_per_year(run.tunnel),
        fit.area if fit else None,
        length,
        length * run.bore.people_per_metre,
    )
    return dict(zip(RESULTS, figures, strict=True))


def tunnel_placeholders(v: Values, given_elsewhere: Collection[str] = ()) -> list[Text]:
    has_rate = v.number_or_none("fire_rate") is not None or "fire_rate" in given_elsewhere
    return placeholders(TUNNEL, v, unused=[*given_elsewhere, *["fire_per_accident"] * has_rate])


def warnings_of(v: Values, tunnel: Tunnel) -> list[Notice]:
    count = len(tunnel_placeholders(v))
    return [*[still_placeholders(count)] * bool(count), *map(notice, cautions(tunnel))]


def _calculate(v: Values) -> Findings[StudiedTunnel]:
    ranked = measures(run := run_tunnel(read_tunnel(v)))
    listed: list[dict[str, Result]] = [
        {"measure": measure_label(m).en, "risk_value": m.risk, "change": m.change} for m in ranked
    ]
    return Findings(StudiedTunnel(run, ranked), results_of(run), warnings_of(v, run.tunnel), {"measures": listed})


def _automatic(v: Values) -> dict[str, float]:
    tunnel = read_tunnel(v)
    return {
        "fire_rate": automatic_fire_rate(tunnel),
        "fire_positions": automatic_positions(tunnel),
        "case_fire_position": tunnel.length / 2,
    }


METHOD = Method(
    key="tunnel",
    examples={"example": TUNNEL},
    results=RESULTS,
    calculate=_calculate,
    automatic=_automatic,
    measure=lambda _: "risk_value",
    is_quick=lambda _: True,
    brief=lambda values: {"risk_value": run_tunnel(read_tunnel(values)).risk},
    headlines=("risk_value",),
    input_range=InputRange("tunnel_inputs", TUNNEL),
    cases_at_once=20,
)

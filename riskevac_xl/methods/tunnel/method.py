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
    """A tunnel's risk, and what each measure is worth."""

    run: TunnelRun
    measures: list[Measure]


def results_of(run: TunnelRun) -> dict[str, Result]:
    fit = run.fit
    length = run.charted_length
    return {
        "risk_value": run.risk,
        "fire_frequency": fires_per_year(run.tunnel),
        "risk_curve_area": fit.area if fit else None,
        "case_affected_length": length,
        "case_people": length * run.bore.people_per_metre,
    }


def tunnel_placeholders(v: Values, given_elsewhere: Collection[str] = ()) -> list[Text]:
    """The example's assumed inputs that are still in use. With a typed fire rate, fires per accident are not."""
    unused = list(given_elsewhere)
    if v["fire_rate"] is not None or "fire_rate" in given_elsewhere:
        unused.append("fire_per_accident")
    return placeholders(TUNNEL, v, unused=unused)


def warnings_of(v: Values, tunnel: Tunnel) -> list[Notice]:
    found: list[Notice] = []
    if count := len(tunnel_placeholders(v)):
        found.append(still_placeholders(count))
    return [*found, *map(notice, cautions(tunnel))]


def _calculate(v: Values) -> Findings[StudiedTunnel]:
    run = run_tunnel(read_tunnel(v))
    ranked = measures(run)
    listed: list[dict[str, Result]] = [
        {"measure": measure_label(each).en, "risk_value": each.risk, "change": each.change} for each in ranked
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

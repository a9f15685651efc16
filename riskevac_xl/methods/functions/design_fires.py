"""Worksheet functions for acceptable risk, design fires and the distribution of α."""

from dataclasses import replace
from typing import Any

from riskevac_xl.core.inputs.fields import Field, probability
from riskevac_xl.core.text import Text
from riskevac_xl.engines.probability.event_tree import branches
from riskevac_xl.engines.probability.lognormal import Lognormal, alpha_from_spread, from_moments
from riskevac_xl.engines.verification.acceptable import (
    DEFAULT_ALPHA,
    DEFAULT_C0_H,
    acceptable_risk,
    conditional_probability,
    design_alpha,
)
from riskevac_xl.methods.building.form import BUILDING
from riskevac_xl.methods.shared.risk import C0_H, MU, SIGMA
from riskevac_xl.methods.shared.uses import USES

from .declaration import Function, many, one

_MOST_SYSTEMS = 12
_USE = one(BUILDING.field("use"))
_AREA = one(replace(BUILDING.field("total_room_area"), low=0.1), "floor_area")
_C0_H = one(C0_H, default=DEFAULT_C0_H)
_DISTRIBUTION = (one(MU, "mu", DEFAULT_ALPHA.mu), one(SIGMA, "sigma", DEFAULT_ALPHA.sigma))
_SHARE = one(
    Field("p_cas", Text("配分した許容死傷確率", "Share of the casualty probability"), "", 0, 1e9, kind="fraction")
)
_MOMENTS = (
    one(Field("mean", Text("平均", "Mean"), "", 1e-30, 1e30)),
    one(Field("deviation", Text("標準偏差", "Standard deviation"), "", 0, 1e30)),
)


def _scenarios(probabilities: list[float]) -> list[list[Any]]:
    headings = ["scenario", *(f"system{n}" for n in range(1, len(probabilities) + 1)), "probability"]
    numbered = enumerate(branches(probabilities), 1)
    rows = [[float(number), *branch.outcomes, branch.probability] for number, branch in numbered]
    return [headings, *rows]


FUNCTIONS = (
    Function(
        "RB_PCAS",
        Text(
            "許容死傷確率。1 以上なら検証は不要です",
            "Acceptable casualty probability. At 1 or more, nothing needs verifying",
        ),
        (_USE, _AREA, one(Field("occupants", Text("在館者数", "Occupants"), "persons", 0.001, 1e6)), _C0_H),
        lambda use, area, occupants, c0_h: acceptable_risk(USES[use].risk_ratio, area, c0_h) / occupants,
        ("office", 2000, 250),
    ),
    Function(
        "RB_RISK",
        Text("許容避難リスク (人/火災)", "Acceptable risk, in persons per hazardous fire"),
        (_USE, _AREA, _C0_H),
        lambda use, area, c0_h: acceptable_risk(USES[use].risk_ratio, area, c0_h),
        ("office", 2000),
    ),
    Function(
        "RB_ALPHA_D",
        Text(
            "設計火源の成長係数 (kW/s²)。0 は検証不要", "Design growth coefficient (kW/s²); 0 means nothing to verify"
        ),
        (
            _SHARE,
            one(probability("p_scenario", Text("シナリオの確率", "The scenario's probability")), default=1.0),
            *_DISTRIBUTION,
        ),
        lambda share, p, mu, sigma: design_alpha(conditional_probability(share, p), Lognormal(mu, sigma)),
        (0.01, 0.1),
    ),
    Function(
        "RB_SCENARIOS",
        Text("対策の作動・不作動のイベントツリーの表", "The event tree of systems that work or fail, as a table"),
        (many(probability("probabilities", Text("各対策の作動確率", "Each system's reliability")), _MOST_SYSTEMS),),
        _scenarios,
        ([[0.9, 0.8]],),
    ),
    Function(
        "RB_LOGNORM_MU",
        Text("平均と標準偏差から、対数正規分布の μ", "μ of a lognormal with this mean and standard deviation"),
        _MOMENTS,
        lambda mean, deviation: from_moments(mean, deviation).mu,
        (0.000097, 0.000122),
    ),
    Function(
        "RB_LOGNORM_SIGMA",
        Text("平均と標準偏差から、対数正規分布の σ", "σ of a lognormal with this mean and standard deviation"),
        _MOMENTS,
        lambda mean, deviation: from_moments(mean, deviation).sigma,
        (0.000097, 0.000122),
    ),
    Function(
        "RB_ALPHA_MU",
        Text(
            "焼損面積の統計 λ と可燃物密度から ln α の μ (σ は ζ のまま)",
            "μ of ln α from fire statistics and a fire load; σ is ζ",
        ),
        (
            one(Field("spread_mu", Text("ln(焼損面積/t²) の平均 λ", "λ, the mean of ln(burnt area / t²)"), "", -30, 0)),
            one(Field("fire_load", Text("可燃物密度 (木材換算)", "Fire load, as wood"), "kg/m²", 0.1, 2000)),
        ),
        lambda spread_mu, fire_load: alpha_from_spread(Lognormal(spread_mu, 1), fire_load).mu,
        (-9.72, 50),
    ),
    Function(
        "RB_ALPHA_EXCEED",
        Text("α より速い火災の確率", "The probability of a fire faster than α"),
        (one(replace(BUILDING.field("alpha"), low=0)), *_DISTRIBUTION),
        lambda alpha, mu, sigma: Lognormal(mu, sigma).exceedance(alpha),
        (0.1,),
    ),
)

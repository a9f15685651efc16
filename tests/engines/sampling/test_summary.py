"""The ranking of a tally is calculated once, and is never out of date."""

from riskevac_xl.core.inputs.common import ALPHA
from riskevac_xl.core.text import Text
from riskevac_xl.engines.sampling import statistics
from riskevac_xl.engines.sampling.design import Design
from riskevac_xl.engines.sampling.distributions import Uncertain
from riskevac_xl.engines.sampling.summary import Run, Summary


def empty_summary(*paths):
    inputs = [Uncertain(path, ALPHA, "uniform", (0, 1)) for path in paths]
    return Summary(Design(inputs, 32, 1), None, "figure", Text("値", "figure"))


def test_the_ranking_follows_each_run_of_the_sample():
    summary = empty_summary("x")
    summary.add((0.1,), Run({"figure": 1.0}))
    assert summary.influence == [("x", 0)]
    summary.add((0.2,), Run({"figure": 2.0}))
    assert summary.influence == [("x", 1)]


def test_the_ranking_comes_with_the_last_mixture_and_is_calculated_once(monkeypatch):
    calls = []
    influence = statistics.influence

    def counted(*given):
        calls.append(given)
        return influence(*given)

    monkeypatch.setattr(statistics, "influence", counted)
    summary = empty_summary("idle", "deciding")
    for point in summary.design.sample():
        summary.add(point, Run({"figure": point[1]}))
    for point in summary.design.mixtures():
        assert summary.influence == []
        summary.add_mixture(Run({"figure": point[1]}))
    summary.influence.clear()
    assert [path for path, _ in summary.influence] == ["deciding", "idle"]
    assert summary.idle == ["idle"]
    assert summary.as_json()["influence"][1] == {"input": "idle", "index": 0}
    assert len(calls) == 1

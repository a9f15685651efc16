"""What a sampling says of its inputs, with a formula in place of the engine, so that the truth is known."""

import pytest

from riskevac_xl.engines.sampling.summary import Run
from riskevac_xl.formats.tables.reader import Source
from riskevac_xl.jobs.sample import sampling
from riskevac_xl.jobs.workers.parallel import Workers

ALPHA, SPEED = "alpha,uniform,0,1\n", "walking_speed,uniform,1,2\n"


@pytest.fixture
def sampled(new, tmp_path, monkeypatch):
    """`margin` takes the sampled values in the order of the rows."""

    def run(margin, rows, runs=500):
        def calculate(_base, _inputs, point):
            value = float(margin(*point))
            return Run({"margin": value, "verdict": "OK" if value >= 0 else "NG"})

        monkeypatch.setattr(sampling, "_run", calculate)
        (table := tmp_path / "given.csv").write_text("input,distribution,a,b,c\n" + rows, "utf-8")
        return sampling.Sampling(new(), Source(table), runs, target=tmp_path / "runs.csv").run(Workers(1))

    return run


def warnings(summary):
    return " ".join(each.en for each in summary.warnings())


@pytest.mark.parametrize("chance", [0.995, 0.5, 0.2])
def test_a_system_that_fails_is_the_cause_however_often_it_does(sampled, chance):
    summary = sampled(lambda works, speed: speed if works else -speed, f"sprinkler,yes_no,{chance}\n" + SPEED)
    tried = min(summary.verdicts["NG"], 32)
    assert summary.as_json()["causes"] == [{"input": "sprinkler", "value": True, "cured": tried, "tried": tried}]
    assert warnings(summary) == ""


def test_the_far_tail_of_a_number_is_the_cause(sampled):
    summary = sampled(lambda alpha, speed: speed if alpha < 0.996 else -1, ALPHA + SPEED)
    assert [cause[:2] for cause in summary.causes.found()] == [("alpha", 0.5)]
    assert "to its median of 0.5" in next(summary.findings()).en
    assert warnings(summary) == ""


def test_an_input_that_matters_only_in_a_rare_case_is_not_called_idle(sampled):
    def margin(sprinkler, closer, speed, _unused):
        return speed if sprinkler else -speed if closer else -10

    rows = "sprinkler,yes_no,0.995\nroom_door_closes,yes_no,0.98\n" + SPEED + ALPHA
    assert warnings(sampled(margin, rows)).startswith("alpha did not change margin")


def test_a_case_that_was_never_drawn_is_said_to_be_missing(sampled):
    summary = sampled(lambda works, speed: speed if works else -1, "sprinkler,yes_no,0.999999\n" + SPEED, runs=64)
    assert summary.as_json()["causes"] == []
    assert warnings(summary) == (
        "sprinkler was no in none of these runs, so they say nothing of that case. Make more runs."
    )


def test_the_influence_of_a_yes_or_no_is_its_share_of_the_variance(sampled):
    """The rank is u / 4 for a no, and 1 / 4 + 3 u / 4 for a yes. Its variance is 1 / 12.

    Given the yes or no, the variance left is (1/4 × 1/16 + 3/4 × 9/16) / 12.
    Given u, it is 3/16 (1/4 + u/2)², whose mean is 3/16 × 13/48.
    """
    summary = sampled(lambda works, alpha: works + alpha, "sprinkler,yes_no,0.75\n" + ALPHA, runs=1536)
    assert dict(summary.influence) == pytest.approx({"sprinkler": 12 * 3 / 16 * 13 / 48, "alpha": 28 / 64}, abs=0.02)

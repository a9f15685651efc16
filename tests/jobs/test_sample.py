import csv
import json
import math

import numpy as np
import openpyxl
import pytest
from scipy.stats import norm

import riskevac_xl
from riskevac_xl.apps.cli.main import main
from riskevac_xl.engines.sampling import statistics
from riskevac_xl.engines.sampling.design import Design
from riskevac_xl.engines.sampling.distributions import Uncertain
from riskevac_xl.jobs import study
from riskevac_xl.jobs.run import many_files
from riskevac_xl.jobs.sample import sampling
from riskevac_xl.methods.building.form import BUILDING
from tests.support.books import edit, parts

HEADINGS = "input,distribution,a,b,c\n"
ALPHA = "alpha,lognormal,-3,0.7\n"


@pytest.fixture
def sample(tmp_path, capsys):
    def run(book, rows, *more, status=0):
        (table := tmp_path / "given.csv").write_text(HEADINGS + rows, "utf-8")
        capsys.readouterr()
        assert main(["sample", str(book), str(table), "--json", *map(str, more)]) == status
        printed = capsys.readouterr()
        return json.loads(printed.out) if status == 0 else printed.err

    return run


def test_with_alpha_alone_it_is_the_tail_beyond_the_critical_alpha(new, sample):
    def passes(alpha):
        return riskevac_xl.calculate("building", riskevac_xl.example_inputs("building") | {"alpha": alpha})["passes"]

    good, bad = 0.05, 0.2
    for _ in range(14):
        good, bad = (middle, bad) if passes(middle := (good + bad) / 2) else (good, middle)
    tail, found = norm.sf(math.log(good), -3, 0.7), sample(new(), ALPHA, "--runs", 512)
    assert found["p_not_ok"] == pytest.approx(tail, abs=2 / 512)
    assert found["p_not_ok_low"] < tail < found["p_not_ok_high"]
    assert (found["runs"], found["failed_runs"], found["influence"]) == (512, 0, [{"input": "alpha", "index": 1}])


def test_a_sprinkler_that_seldom_fails_is_named_as_the_cause_in_every_output(new, tmp_path, capsys):
    (table := tmp_path / "given.csv").write_text(HEADINGS + "sprinkler,yes_no,0.99\nalpha,uniform,0.1,0.12\n", "utf-8")
    assert main(["sample", str(new()), str(table), "--runs", "128", "--jobs", "1", "--json"]) == 0
    printed, results = capsys.readouterr(), tmp_path / "building-samples.xlsx"
    workbook = openpyxl.load_workbook(results)
    headings, *runs = workbook["runs"].values
    failed = [row[headings.index("sprinkler")] for row in runs if "NG" in row]
    assert set(failed) == {False}
    cause = {"input": "sprinkler", "value": True, "cured": len(failed), "tried": len(failed)}
    assert json.loads(printed.out)["causes"] == [cause]
    for words in (printed.err, results.with_suffix(".html").read_text("utf-8"), str([*workbook.worksheets[0].values])):
        assert "Cause: sprinkler." in words
        assert "did not change" not in words


def test_a_formula_among_the_inputs_follows_the_sampled_value(new, sample, tmp_path):
    sample(edit(new(), corridor_area="=4000*alpha"), "alpha,uniform,0.03,0.07\n", "--runs", 2)
    headings, *runs = openpyxl.load_workbook(tmp_path / "building-samples.xlsx")["runs"].values
    alphas, margins = ([row[headings.index(name)] for row in runs] for name in ("alpha", "margin"))
    inputs = (riskevac_xl.example_inputs("building") | {"alpha": a, "corridor_area": 4000 * a} for a in alphas)
    assert margins == pytest.approx([riskevac_xl.calculate("building", each)["margin"] for each in inputs])


def standard(count):
    return [Uncertain(str(n), BUILDING.field("alpha"), "normal", (0, 1)) for n in range(count)]


@pytest.mark.parametrize("tail", [0.004, 0.05, 0.4])
def test_the_intervals_cover_the_truth_over_many_seeds(tail):
    covered = np.zeros(3)
    for seed in range(100):
        sums = np.array(list(Design(standard(6), 150, seed).sample())).sum(axis=1) / 6**0.5
        spread = statistics.spread(sums)
        found = statistics.share_of(int((sums > norm.isf(tail)).sum()), 150), spread["mean"], spread["p95"]
        covered += [
            each.low <= truth <= each.high for each, truth in zip(found, (tail, 0, norm.ppf(0.95)), strict=True)
        ]
    assert covered.min() >= 94


def test_influence_follows_the_shares_of_variance():
    design = Design(standard(3), 4096, 1)
    own, mixtures = (np.array(list(points)) @ [1, 3, 0] for points in (design.sample(), design.mixtures()))
    assert statistics.influence(own[: design.mixed], mixtures, [None] * 3) == pytest.approx([0.1, 0.9, 0], abs=0.03)
    mixtures[::7] = math.nan
    assert statistics.influence(own[: design.mixed], mixtures, [None] * 3) == pytest.approx([0.1, 0.9, 0], abs=0.1)


@pytest.mark.parametrize(
    ("shape", "parameters", "mean", "deviation"),
    [
        ("uniform", (2, 8), 5, 3**0.5),
        ("triangular", (0, 3, 6), 3, 1.5**0.5),
        ("lognormal", (0, 0.5), math.exp(0.125), (math.expm1(0.25) * math.exp(0.25)) ** 0.5),
        ("yes_no", (0.2,), 0.2, 0.4),
    ],
)
def test_each_distribution_has_its_moments(shape, parameters, mean, deviation):
    values = np.array(
        list(Design([Uncertain("x", BUILDING.field("alpha"), shape, parameters)], 3000, 0).sample()), float
    )
    assert (values.mean(), values.std()) == pytest.approx((mean, deviation), rel=0.02)


def test_a_seed_gives_the_same_on_any_number_of_workers_with_every_run_as_a_row(new, sample, tmp_path):
    book, rows = (
        new(),
        ALPHA + "pressure_time,uniform,0,100\nsprinkler,yes_no,30%\nroom_door_open_count,uniform,0.6,3.4\n",
    )
    one, two = (
        sample(book, rows, "--runs", 40, "--seed", 7, "--jobs", n, "--out", tmp_path / f"{n}.csv") for n in (1, 2)
    )
    assert one == two != sample(book, rows, "--runs", 40, "--seed", 8)
    assert (tmp_path / "1.csv").read_bytes() == (tmp_path / "2.csv").read_bytes()
    assert (one["failed_runs"], one["influence"][-1]) == (0, {"input": "pressure_time", "index": 0})
    runs = list(openpyxl.load_workbook(results := tmp_path / "building-samples.xlsx")["runs"].values)
    assert (len(runs), runs[0][-3:], {row[5] for row in runs[1:]}) == (41, ("verdict", "margin", "error"), {1, 2, 3})
    assert sum(b"<c:pt " in part for name, part in parts(results).items() if "charts/chart" in name) == 2
    assert all(
        words in results.with_suffix(".html").read_text("utf-8")
        for words in ("Histogram", "total Sobol", "hrr_per_area", "pressure_time did not change margin")
    )
    assert not list(tmp_path.glob("*unfinished*"))


def test_a_run_that_fails_or_cannot_tell_is_never_an_ok_and_nothing_is_clipped(new, sample):
    found = sample(new(), "parent_room_ratio,uniform,0.9,1.1\n", "--runs", 16)
    assert (found["failed_runs"], found["out_of_range"], found["p_not_ok"]) == (8, {"parent_room_ratio": 8}, 0.5)
    found = sample(new(), "t_max,uniform,10,100\n", "--runs", 8)
    assert (found["undetermined_runs"], found["p_not_ok"], found["spread"]) == (8, 1, {})
    assert "out of its range" in sample(new(), "alpha,uniform,3,4\n", "--runs", 4, status=1)


def test_a_sheet_of_the_workbook_can_name_a_tables_cell(new, capsys):
    cells = dict(zip(("A1", "B1", "C1", "D1"), ("入力", "分布", "a", "b"), strict=True))
    cells |= {"A2": "rooms.Inner meeting room.occupants", "B2": "一様", "C2": 0, "D2": "120人"}
    before = (book := edit(new("floor"), cells)).read_bytes()
    assert main(["sample", str(book), "--runs", "8", "--json"]) == 0
    assert 0 < json.loads(capsys.readouterr().out)["p_not_ok"] < 1
    assert book.read_bytes() == before
    assert main(["sample", str(new())]) == 1
    assert "no table of distributions" in capsys.readouterr().err


def test_a_kind_with_no_verdict_gives_its_spread(new, sample):
    usual = riskevac_xl.calculate("tunnel", inputs := riskevac_xl.example_inputs("tunnel"))["risk_value"]
    traffic = inputs["daily_traffic"]
    found = sample(new("tunnel"), f"daily_traffic,uniform,{0.9 * traffic},{1.1 * traffic}\n", "--runs", 16)
    assert (found["p_not_ok"], found["measure"]) == (None, "risk_value")
    assert found["spread"]["mean_low"] < usual < found["spread"]["mean_high"]
    for kind, row in (
        ("ship", "passengers,uniform,50,90"),
        ("plan", "air_temp,normal,20,2"),
        ("risk", "c0_h,uniform,1,2"),
    ):
        assert sample(new(kind), row, "--runs", 2)["failed_runs"] == 0


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("alfa,uniform,0,1", "A2 (input)"),
        ("alpha,gamma,0,1", "B2 (distribution)"),
        ("alpha,uniform,0.2,0.1", "a is the least"),
        ("alpha,normal,0.1", "D2 (b): a value is required"),
        ("alpha,normal,0.1,0.01,3", "must be blank"),
        ("sprinkler,uniform,0,1", "only a number"),
        ("alpha,yes_no,0.5", "only a number"),
        ("fire_room_area,uniform,400m,500m", "unit"),
        (ALPHA + "ALPHA,uniform,0.1,0.2", "given twice"),
    ],
)
def test_a_bad_row_names_its_cell(new, sample, row, words):
    assert words in sample(new(), row, status=1)


def test_an_interrupted_job_keeps_the_rows_that_it_finished(new, sample, tmp_path, monkeypatch):
    def interrupted(function, after):
        calls = iter(range(after))

        def counted(*arguments):
            if next(calls, None) is None:
                raise KeyboardInterrupt
            return function(*arguments)

        return counted

    def statuses(name):
        with (tmp_path / name).open(encoding="utf-8-sig", newline="") as stream:
            return [row["status"] for row in csv.DictReader(stream)]

    monkeypatch.setattr(sampling, "_run", interrupted(sampling._run, 5))
    sample(book := new(), ALPHA, "--runs", 16, "--out", tmp_path / "a.csv", status=130)
    assert statuses("a.csv") == ["ok"] * 5
    assert "It was interrupted" in (tmp_path / "a.html").read_text("utf-8")
    (cases := tmp_path / "cases.csv").write_text("alpha\n0.01\n0.02\n0.03\n", "utf-8")
    monkeypatch.setattr(study, "_run_case", interrupted(study._run_case, 2))
    assert main(["study", str(book), str(cases), "--out", str(tmp_path / "b.csv")]) == 130
    monkeypatch.setattr(many_files, "run_file", interrupted(many_files.run_file, 1))
    assert main(["run", str(book), str(new("tunnel")), "--summary", str(tmp_path / "c.csv")]) == 130
    assert (statuses("b.csv"), statuses("c.csv")) == (["ok", "ok", "error"], ["ok", "error"])

import re

import pytest
from lxml import html

from riskevac_xl import run_workbook
from riskevac_xl.apps.cli.main import main
from tests.support.books import edit
from tests.support.browser import needs_chromium, opened
from tests.support.floors import as_tables

HOSTILE = '</script><img src=x onerror=alert(1)>{{7*7}}"&'


def report(path, *more):
    assert main(["report", str(path), *more]) == 0
    return html.fromstring(path.with_suffix(".html").read_bytes())


def said(page, key):
    return page.get_element_by_id(key).text_content()


@pytest.mark.parametrize(
    ("kind", "language", "word"), [("building", "ja", "公表値"), ("risk", "en", "assumed"), ("floor", "ja", "仮定値")]
)
def test_it_has_the_verdict_the_warnings_and_every_input(new, kind, language, word):
    path = edit(new(kind, language), p_sprinkler=0.999) if kind == "risk" else new(kind, language)
    result, before = run_workbook(path, changes={"smoke_model": "published"}), path.read_bytes()
    page = report(path)
    assert path.read_bytes() == before
    assert (page.get("lang"), said(page, "verdict")) == (language, "OK")
    assert len(page.xpath("//*[@id='warnings']//li")) == len(result.warnings)
    assert all(name in page.text_content() for name in (word, "hrr_per_area", "limit_height"))
    assert len(page.xpath("//polyline")) > 3
    assert not page.xpath("//*[@src or @href]")


def test_stale_results_are_never_reported_and_no_old_ok_stays(calculated, capsys):
    path = calculated()
    assert said(report(path), "verdict") == "OK"
    page = report(edit(path, alpha=0.2, exhaust_corridor=0), "--lang", "ja")
    assert (said(page, "verdict"), "計算し直した" in said(page, "warnings")) == ("NG", True)
    assert main(["report", str(edit(path, alpha="fast"))]) == 1
    assert said(html.fromstring(path.with_suffix(".html").read_bytes()), "verdict") == "ERROR"
    assert "(alpha)" in capsys.readouterr().err


def test_only_an_untouched_report_is_replaced_and_only_three_kinds_have_one(new):
    (own := (path := new()).with_suffix(".html")).write_text("mine", "utf-8")
    assert (main(["report", str(path)]), own.read_text("utf-8")) == (1, "mine")
    assert main(["report", str(path := new("tunnel"))]) == 1
    assert not path.with_suffix(".html").exists()


@pytest.mark.slow
@needs_chromium
def test_in_chromium_text_stays_text_the_slider_plays_and_it_prints_on_a4(new):
    given = as_tables()
    tables = {
        name: [[HOSTILE if cell == "C" else cell for cell in row] for row in rows]
        for name, rows in (
            (
                "rooms",
                [
                    [row.get(key) for key in ("name", "area", "height", "use", "", "walk", "width", "can_burn")]
                    for row in given["rooms"]
                ],
            ),
            (
                "openings",
                [
                    [row.get(key) for key in ("name", "from", "to", "width", "top", "type", "bottom")]
                    for row in given["openings"]
                ],
            ),
        )
    }
    run_workbook(
        path := new("floor"), changes=tables | {"walks": [], "fans": [], "project_name": HOSTILE, "alpha": 0.05}
    )
    report(path)
    with opened(path.with_suffix(".html")) as page:
        assert page.inner_text("body").count(HOSTILE) > 5
        assert page.locator("img").count() == 0

        def at(frame):
            page.locator(".film input").fill(str(frame))
            details = page.locator(".film [data-detail]").all_text_contents()
            return details, sum(map(int, filter(None, page.locator(".queue text").all_text_contents())))

        details, queueing = at(0)
        assert ("63 p. / 2.77 m" in details, "188 p." in details, queueing) == (True, True, 0)
        assert max(at(frame)[1] for frame in range(30, 90, 6)) > 20
        at(0)
        page.locator(".film button").click()
        page.locator(".film output", has_not_text="t = 0 s").wait_for()
        page.emulate_media(media="print")
        page.set_viewport_size({"width": 703, "height": 1000})  # A4 within its margins
        assert page.evaluate("document.documentElement.scrollWidth") <= 703
        sizes = re.findall(rb"/MediaBox \[0 0 (\d+)\S* (\d+)", page.pdf(prefer_css_page_size=True))
        assert {(round(int(width), -1), round(int(height), -1)) for width, height in sizes} == {(590, 840)}

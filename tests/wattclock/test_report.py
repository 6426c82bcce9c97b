import html
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import wattclock
from auctioneer import acts
from auctioneer import folder as output
from auctioneer.auction import Auction
from auctioneer.formats.exhibits import Line, Plot, Point
from tests.cases import clock_case
from wattclock.reports.chart import lay_out, ticks

MARKUP = "<script>alert(1)</script>"


def text_of(path):
    page = path.read_text("utf-8").partition("<body>")[2]
    return " ".join(html.unescape(re.sub("<[^>]+>", " ", page)).split())


@pytest.fixture
def auction(out):
    """One whose entries go straight to the journal in `out`."""
    seats = [{"name": MARKUP, "eligibility": 60}, {"name": "south", "eligibility": 50}]
    out.mkdir()
    with output.opened(out, clock_case(seats=seats), seed=None) as (opened, journal):
        yield Auction(opened.charter, lambda entry: journal.append([entry]))


def test_a_run_ends_in_a_report_that_can_be_written_again(start, case, out):
    wattclock.run(case, out)
    report = out / "report.html"
    page, text = report.read_bytes(), text_of(report)
    for part in (
        "ended after 4 rounds, because supply fell within demand",
        "A 70.00 77 75 2 under",
        "south 15 15 50 30%",
        "Seller Product Price City Town north A 70.00 40.000 20.000",
        "No seat missed a bid",
        "Prices by round",
        wattclock.verify(out).digest,
    ):
        assert part in text
    assert not re.search(rb"<script|src=|href=|url\(|@import", page)
    report.unlink()
    start("report", out).finish()
    assert report.read_bytes() == page
    assert "has no auction.db" in start("report", case).finish(2)


def test_it_tells_of_reductions_missed_bids_and_acts(auction, out):
    auction.start()
    auction.bid(MARKUP, 1, {"quantities": {"A": 60}}, None)
    auction.act(acts.Post(text=MARKUP))
    auction.close_round()  # 60 lots fit at 100, above the reserve: demand becomes 58
    auction.bid(MARKUP, 2, {"quantities": {"A": 59}}, None)
    auction.close_round()
    auction.act(acts.End(award=True))
    report = wattclock.report(out)
    for part in (
        "because the operator stopped it",
        "operator voided: 3",
        "Demand after 1 A 100.00 60 77 58",
        "Round Seat 1 south",
        f"1 Posted a notice: {MARKUP}",
        f"{MARKUP} 58 58 60 97%",
    ):
        assert part in text_of(report)
    assert report.read_text("utf-8").count('<path class="mark"') == 1
    assert "<script" not in report.read_text("utf-8")


def test_a_report_before_the_close_says_so_and_stays_private(auction, out):
    assert "has not ended. This is how it stands after 0 rounds" in text_of(wattclock.report(out))
    assert (out / "report.html").stat().st_mode & 0o077 == 0


def test_a_chart_puts_its_points_on_its_axes():
    chart = lay_out(Plot("", "", [Line("A", [Point(1, 100), Point(2, 90), Point(5, 60)])]))
    across = {name: x for x, name in chart.x_ticks}
    up = {name: y for y, name in chart.y_ticks}
    assert chart.lines == [
        [(across[x], up[y]) for x, y in (("1", "100"), ("2", "90"), ("5", "60"))]
    ]
    assert up["100"] < up["60"] and across["1"] < across["5"]


@given(st.integers(-(10**11), 10**11), st.integers(0, 10**11))
def test_ticks_are_few_and_span_the_values(low_cents, span_cents):
    low, high = low_cents / 100, (low_cents + span_cents) / 100
    levels = ticks(low, high, least_step=0.01)
    assert 2 <= len(levels) <= 8 and levels == sorted(set(levels))
    slack = 1e-6 * (levels[1] - levels[0]) + 1e-6
    assert levels[0] - slack <= low and high <= levels[-1] + slack

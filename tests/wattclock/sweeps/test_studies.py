"""Forecast, calibration and market power, on cases whose answers are known by hand."""

import csv

import pytest

import wattclock
from scenarios.errors import InputError
from tests.cases import AUCTION, write_bidder, write_case
from wattclock.cases import locate
from wattclock.studies.fitting import Search
from wattclock.sweeps.changed_case import write_case as write_changed
from wattclock.sweeps.designs import Designs
from wattclock.sweeps.dossier import Dossier

# With exit prices, the price is the cost of the 77th cheapest lot: south's dearer block's.
EXACT = AUCTION.replace("round_seconds = 60", "exit_prices = true  # kept")
DEAR = "bidders.south.blocks[2].cost"
HOURS = 59 * 24


@pytest.fixture
def exact(tmp_path):
    return write_case(tmp_path / "exact", EXACT)


def test_a_forecast_follows_its_ranges(start, exact, out):
    ranges = ("--range", "bidders.*.blocks[2].cost=60..80", "--range", "products.A.demand=76..100")
    start("forecast", exact, *ranges, "--seat", "north", "--runs", 40, "--out", out).finish()
    with (out / "forecast.csv").open() as file:
        found = {row.pop("measure"): [*map(float, row.values())] for row in csv.DictReader(file)}
    assert found["price_A"] == pytest.approx([70, 61, 65, 70, 75, 79], abs=0.6)
    assert found["lots_A"] == pytest.approx([88, 77.2, 82, 88, 94, 98.8], abs=1.2)
    assert found["award_A"] == [60] * 6
    assert found["worth"][0] == pytest.approx(60 * (found["price_A"][0] - 40) * HOURS)
    assert "+1.00" in (out / "forecast.html").read_text("utf-8")


def test_a_seat_knows_its_own_settings_and_rivals_differ(exact, out):
    ranges = {"bidders.*.markup": (0, 5)}
    (first, *_) = wattclock.forecast(exact, out, ranges=ranges, runs=2)
    assert first["bidders.north.markup"] != first["bidders.south.markup"]
    (first, *_) = wattclock.forecast(exact, out, ranges=ranges, runs=2, seat="north")
    assert "bidders.north.markup" not in first


@pytest.mark.parametrize("ends", ["5", "5..5", "a..b", "1..2..3", 7, (1, float("inf"))])
def test_a_range_needs_two_ends(exact, out, ends):
    with pytest.raises(InputError, match="is not a range"):
        wattclock.forecast(exact, out, ranges={DEAR: ends})


def test_calibration_recovers_the_settings_that_made_an_auction(tmp_path, out):
    """A's price is one bidder's cost. B's is another's, raised by a mark-up that both share."""
    second = '[[products]]\nname = "B"\ndemand = 20\nstart_price = 100\nreserve_price = 100\n'
    case = write_case(tmp_path / "case", EXACT.partition("[[buyers]]")[0] + second)
    blocks = "[{ lots = 60, cost = { A = 10 } }]"
    write_bidder(case, "north", f'kind = "straightforward"\nblocks = {blocks}')
    curves = "{ A = [{ price = 50, lots = 25 }], B = [{ price = 31, lots = 25 }] }"
    write_bidder(case, "south", f'kind = "supply-curve"\nmarkup = 0\ncurves = {curves}')
    truth = {"bidders.south.markup": 7.3, "bidders.south.curves.A[1].price": 61.4}
    (made,) = wattclock.sweep(case, tmp_path / "made", vary={k: [v] for k, v in truth.items()})
    targets = {name: made[f"price_{name}"] for name in "AB"}
    assert targets == {"A": 68.7, "B": 38.3}

    fit = dict(zip(truth, ["0..20", "x0.5..x1.5"], strict=True))
    found = wattclock.calibrate(case, out, fit=fit, targets=targets, check_seeds=2)
    assert found.settings == pytest.approx(truth, abs=0.03)
    assert found.error == found.check_error == 0
    assert wattclock.run(found.case, tmp_path / "again").prices == targets
    assert "# kept" in (found.case / "auction.toml").read_text("utf-8")
    assert "confirm nothing" in (out / "calibration.html").read_text("utf-8")
    with pytest.raises(InputError, match="would be overwritten"):
        wattclock.calibrate(case, out, fit=fit, targets=targets)


def test_the_search_descends_a_staircase_within_its_budget():
    def misses(points):
        return [[round(40 * x + 10 * y - 30), round(30 * y * y - 7.5)] for x, y in points]

    (search := Search(misses, most_points=60, near_enough=0)).run([0.0, 1.0])
    assert search.best == pytest.approx((0.625, 0.5), abs=0.025) and len(search.tried) <= 60
    (search := Search(lambda points: [[1.0]] * len(points), 9, 0)).run([0.5])
    assert len(search.tried) <= 9


def test_a_changed_case_stands_alone_and_reseeding_reaches_the_scenarios(tmp_path):
    case = wattclock.new(tmp_path / "case")
    (case / "system.toml").rename(tmp_path / "system.toml")
    for file in case.glob("bidders/*"):
        file.write_text(file.read_text("utf-8").replace("../system", "../../system"), "utf-8")
    dossier = Dossier(locate(case))
    (design,) = Designs(dossier, {"system.demand.scale": [0.9]}, 1)
    write_changed(dossier, dossier.reseeded(design.changes, 3).changes, case / "out/case")
    (tmp_path / "system.toml").unlink()
    again = Dossier(locate(case / "out/case"))
    (system,) = (again.data[file] for file in again.systems)
    assert (system["seed"], system["demand"]["scale"]) == (13, 0.9)


def test_a_pivotal_seat_gains_and_a_small_one_does_not(start, tmp_path, out):
    """At a demand of 77, either seat is pivotal. At 10, the other's cheap lots cover it."""
    case = write_case(tmp_path, EXACT)
    start("market-power", case, "--vary", "products.A.demand=77,10", "--out", out).finish()
    with (out / "market-power.csv").open() as file:
        rows = {(row["products.A.demand"], row["seat"]): row for row in csv.DictReader(file)}
    # South sells 17 lots at 75. The most that it can get for them is the reserve price, 93.17.
    south = rows["77", "south"]
    assert float(south["worth"]) == 15 * 45 * HOURS
    rise = float(south["extra_mean_price"])
    assert "mark-up" in south["strategy"] and 14 < rise <= 18.17
    assert float(south["gain"]) == pytest.approx(17 * rise * HOURS)
    assert float(south["extra_cost"]) == pytest.approx(77 * rise * HOURS)
    north = rows["10", "north"]
    assert (north["strategy"], north["gain"]) == ("none tried: it wins nothing to withhold", "0.0")
    assert "Finding nothing proves nothing" in (out / "market-power.html").read_text("utf-8")

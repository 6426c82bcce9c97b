"""The four cases, and the risk tool."""

from statistics import fmean, stdev

import pytest

import wattclock
from auctioneer.formats import start_rules
from tests.spot_cases import DAY, case_of, firm_of, three_firms, unit, write_spot
from tests.wattclock.test_spot_runs import rows_of
from wattclock.studies.spot.draws import Uncertainty, scenarios_of
from wattclock.studies.spot.findings import risk_of


def test_the_cases_and_the_risk_are_those_worked_out_by_hand(tmp_path, out):
    # Cournot, at a price of 100 - 0.02 Q. Contracts are in the benchmark's (Q - QC)^2.
    firms = {
        seat: {"slope": 0.02, "open_books": False, "units": [unit("u", 5000, cost, fuel=seat)]}
        for seat, cost in zip(["A", "B", "<i>$C"], (20, 25, 30), strict=True)
    }
    firms["A"]["contracts"] = [{"share": 0.32, "price": 40}]
    firms["B"]["fuel_minimums"] = {"B": 1500}
    write_spot(tmp_path, [{"name": "h", "demand": 5000, "slope": 0.02}], firms, opening_price=55)
    page = wattclock.study(tmp_path, out, scenarios=4, level=0.75, outage_rate=0, workers=1)
    # 2: 175 / 4. 3: (100 - 30 + 20 + 30) / 3. 4: 4 P = 175 - 0.32 (100 - P).
    prices = [float(row["price_h"]) for row in rows_of(out / "cases.csv")]
    assert prices == pytest.approx([20, 43.75, 40, 143 / 3.68], abs=1)
    assert float(rows_of(out / "periods.csv")[2]["share_B"]) == pytest.approx(0.5, abs=0.02)
    scenarios = rows_of(out / "scenarios.csv")
    for row in scenarios:  # as written, with B held at its minimum
        top, a, c = (float(row[key]) for key in ("demand", "fuel_A", "fuel_<i>$C"))
        price = (100 * top - 30 + 20 * a + 30 * c - 32 * top) / 2.68
        assert float(row["price_h"]) == pytest.approx(max(price, 0), abs=1.5)
    profits = [float(row["profit_A"]) for row in scenarios]
    risk = rows_of(out / "risk.csv")[0]
    assert float(risk["value_at_risk"]) == pytest.approx(fmean(profits) - min(profits), abs=0.01)
    assert "<i>" not in page.read_text() and "rest on the worst 1 scenario" in page.read_text()


def test_the_measures_of_risk():
    risk = risk_of("A", [float(n) for n in range(100, 0, -1)], level=0.95)
    assert (risk.mean, risk.profit_at_risk, risk.value_at_risk, risk.cvar) == (50.5, 5, 45.5, 3)


def test_scenarios_have_the_spreads_that_were_asked_for():
    firm = three_firms(fuel_minimums={"coal": 12_000})["A"]
    firm["units"].append({"name": "river", "capacity": 90, "inflow": 40})
    case, strategy = case_of(DAY, "A"), firm_of(firm)
    strategy.prepare("spot", start_rules(case, 0).public_products())
    doubt = Uncertainty(demand_sd=0.1, inflow_sd=0.3, fuel_sd=0.2, outage_rate=0.25)
    drawn = list(scenarios_of(case, {"A": strategy.fleet}, doubt, 400))
    demand = [one.changes[0].value / 700 for one in drawn]
    units = [one.changes[-2].value for one in drawn]
    fuel, water = [u[1]["cost"] / 26 for u in units], [u[2]["inflow"][0] / 40 for u in units]
    for factors, sd in ((demand, 0.1), (fuel, 0.2), (water, 0.3)):
        assert (fmean(factors), stdev(factors)) == pytest.approx((1, sd), abs=0.01)
    assert fmean(fmean(u[0]["availability"]) for u in units) == pytest.approx(0.75, abs=0.04)
    for one, own in zip(drawn, units, strict=True):
        hours = sum(p["hours"] * up for p, up in zip(DAY, own[1]["availability"], strict=True))
        assert one.changes[-1].value == {"coal": pytest.approx(500 * hours)}


def test_bad_options_are_named(tmp_path, out):
    write_spot(tmp_path, DAY, three_firms())
    for options, message in (
        ({"fuel_sd": 15}, "fuel_sd: must be less"),
        ({"seat": "A"}, "has no such option"),
    ):
        with pytest.raises(wattclock.InputError, match=message):
            wattclock.study(tmp_path, out, **options)


def test_dry_years_and_outages_leave_obligations_within_reach(tmp_path, out):
    firms = three_firms()
    firms["A"]["units"][0]["area"] = "north"
    firms["A"]["areas"] = [{"name": "north", "minimum": 100}]
    firms["B"]["units"].append({"name": "lake", "capacity": 90, "inflow": 50, "final_energy": 1100})
    write_spot(tmp_path, DAY, firms, decrement=4)
    wattclock.study(tmp_path, out, scenarios=6, outage_rate=0.3, workers=1)
    scenarios = rows_of(out / "scenarios.csv")
    assert min(float(row["inflow"]) for row in scenarios) * 50 * 24 < 1100
    assert [row["reason"] for row in scenarios] == [""] * 6

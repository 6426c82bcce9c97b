"""Whole markets, beside answers from a convex programme or by hand."""

import json
import random
from pathlib import Path

import pytest

from tests import central
from tests.spot_cases import DAY, dispatch_of, output_of, play, prices_of, three_firms, unit

REFERENCE = json.loads(Path(__file__).with_name("reference.json").read_text())


def played(name, **shared):
    firms = {seat: firm | shared for seat, firm in REFERENCE[name]["firms"].items()}
    outcome = play(REFERENCE[name]["products"], firms)
    assert outcome["status"] == "closed"
    return outcome


def forced(outcome):
    return sum(firm["forced_energy"] for firm in outcome["firms"])


@pytest.mark.parametrize("name", [name for name, case in REFERENCE.items() if case["tight"]])
def test_the_tight_cases_hold(name):
    outcome, answer = played(name), REFERENCE[name]["answer"]
    assert prices_of(outcome) == pytest.approx(answer["prices"], abs=1)
    assert forced(outcome) == 0
    for seat, output in answer.get("firm_output", {}).items():
        assert output_of(outcome, seat) == pytest.approx(output, abs=50)
    for number, output in enumerate(answer.get("unit_output", [])):
        assert dispatch_of(outcome, f"u{number}") == output
    for one in outcome["units"]:
        if name.startswith("hydro") and one["unit"] == "u6":
            assert one["energy"] == pytest.approx(3000, abs=0.2)


def test_coordinated_hydro_spends_its_water_and_raises_prices():
    outcome = played("hydro_coordinated")
    assert [one["energy"] for one in outcome["units"] if one["unit"] == "u6"] == [
        pytest.approx(3000, abs=0.2)
    ]
    competitive = REFERENCE["hydro_competitive"]["answer"]["prices"]
    assert all(
        ours > other + 1 for ours, other in zip(prices_of(outcome), competitive, strict=True)
    )


def test_a_marginal_unit_with_fixed_costs_is_reported():
    # u2 sells 200 MW in two steps of 4 h: 1,600 x (price - 30) - 8 x 200 - 2 x 2,000.
    for commitment in ("milp", "relaxed-first"):
        outcome = played("no_clean_outcome", commitment=commitment)
        [loser] = [one for one in outcome["units"] if one["profit"] < 0]
        assert (loser["unit"], loser["profit"]) == (
            "u2",
            1600 * (prices_of(outcome)[0] - 30) - 5600,
        )
        if commitment == "milp":  # it withdraws all 1,600 MWh, and u1 its 400 below the minimum
            assert forced(outcome) == 2000


def test_a_smaller_decrement_comes_closer():
    outcome = play(DAY, three_firms(slope=0.02), decrement=0.1, opening_price=45)
    assert prices_of(outcome) == pytest.approx([22, 38, 43], abs=0.2)


def drawn_market(seed, slope):
    """Every convex feature at once."""
    draw = random.Random(seed)
    firms = {
        seat: {
            "slope": slope,
            "units": [
                unit(f"{seat}{n}", draw.randrange(300, 700), round(draw.uniform(5, 45), 1))
                for n in range(3)
            ],
        }
        for seat in "ABC"
    }
    products = [
        {"name": f"t{n}", "hours": draw.choice([4, 8]), "demand": draw.randrange(1200, 3000)}
        for n in range(3)
    ]
    a, b, c = firms.values()
    a["contracts"] = [{"share": 0.3, "price": 30}, {"product": "t1", "quantity": 300, "price": 30}]
    a["units"][0]["area"] = a["units"][1]["area"] = "north"
    a["areas"] = [{"name": "north", "minimum": 100, "maximum": 400}]
    b["units"][0]["fuel"], b["fuel_minimums"] = "coal", {"coal": 2500}
    c["market_share"] = {"target": 0.35, "penalty": 8}
    if not slope:  # coordinated water depends on the path
        b["units"].append({"name": "pump", "capacity": 200, "pump": 150, "reservoir": 600})
        inflow = [draw.randrange(300) for _ in products]
        c["units"].append({"name": "river", "capacity": 300, "inflow": inflow, "reservoir": 500})
    return products, firms


@pytest.mark.parametrize("slope", [0, 0.02])
@pytest.mark.parametrize("seed", range(3))
def test_drawn_markets_agree_with_one_central_programme(seed, slope):
    products, firms = drawn_market(seed, slope)
    outcome, expected = play(products, firms, opening_price=70), central.solve(products, firms)
    assert (outcome["status"], forced(outcome)) == ("closed", pytest.approx(0, abs=1))
    assert prices_of(outcome) == pytest.approx(expected.prices, abs=1)
    assert sum(firm["cost"] for firm in outcome["firms"]) == pytest.approx(expected.cost, rel=0.01)

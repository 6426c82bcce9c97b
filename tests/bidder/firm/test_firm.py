"""What each of a firm's settings does, worked out by hand."""

import pytest

from auctioneer.formats import start_rules
from bidder.strategies.base import StrategyFailed
from scenarios.errors import InputError
from tests.spot_cases import (
    DAY,
    case_of,
    dispatch_of,
    firm_of,
    output_of,
    play,
    prices_of,
    three_firms,
    unit,
)

HOUR = [{"name": "h", "hours": 1, "demand": 1000}]
TWO = [{"name": "low", "hours": 10, "demand": 300}, {"name": "high", "hours": 5, "demand": 900}]
RIVAL = {"units": [unit("base", 600, 10), unit("peaker", 600, 40)]}


def ready(firm, products=HOUR):
    strategy = firm_of(firm)
    strategy.prepare("spot", start_rules(case_of(products, "A"), 0).public_products())
    return strategy


def call_at(price, final=False, **accepted):
    """After a round in which each unit sold all that it offered, at the market's price."""
    return {
        "prices": {"h": price},
        "decrement": 0.5,
        "opening_price": 80,
        "final": final,
        "accepted": {name: {"h": mw} for name, mw in accepted.items()},
        "previous": {
            name: {"h": {"price": price, "quantity": mw}} for name, mw in accepted.items()
        },
    }


@pytest.mark.parametrize(
    ("price", "contracted", "sold", "offered"),
    [
        (40, 0, 600, 625),  # 25 x (39.5 - 26) - 0.5 x 600 = 37.5
        (36, 0, 600, 600),  # -62.5
        (36, 200, 600, 625),  # 37.5, as only 400 MW feel the cut
        (24, 700, 500, 525),  # 37.5: below its cost, since it is a net buyer
        (22, 700, 500, 500),  # -12.5
    ],
)
def test_a_firm_undercuts_only_if_that_gains(price, contracted, sold, offered):
    firm = three_firms(slope=0.02, contracts=[{"quantity": contracted, "price": 35}])["A"]
    units = ready(firm).offer(2, call_at(price, a1=500, a2=sold - 500))["units"]
    assert units["a1"] == {"h": {"price": price, "quantity": 500}}
    step = {"price": price - 0.5 * (offered > sold), "quantity": offered - 500}
    assert units["a2"] == ({"h": step} if offered > 500 else {})


def test_forced_output_below_the_price_is_not_made_up_for_again():
    # `pit` is off, and 5 MW of it stay sold. 5 more of coal would only displace a rival's.
    units = [unit("coal", 500, 18, fuel="coal"), unit("pit", 400, 30, availability=0)]
    firm = {"slope": 0.02, "units": units, "fuel_minimums": {"coal": 100}}
    call = call_at(19, coal=200, pit=5)
    call["previous"]["pit"]["h"] = {"price": 18.5, "quantity": 0}
    assert ready(firm).offer(9, call)["units"]["coal"] == {"h": {"price": 19, "quantity": 200}}


def test_it_opens_with_capacity_and_evenly_spread_water():
    units = [
        unit("coal", 500, 26, availability={"peak": 0.5}),
        {"name": "lake", "capacity": 400, "energy": 3000, "final_energy": 600},
        {"name": "pump", "capacity": 90, "pump": 70},
    ]
    rules = start_rules(case_of(DAY, "A"), 0)
    offer = ready({"units": units}, DAY).offer(1, rules.call("A"))
    assert {
        name: [(step["price"], step["quantity"]) for step in steps.values()]
        for name, steps in offer["units"].items()
    } == {
        "coal": [(80, 500), (80, 500), (80, 250)],
        "lake": [(80, 100)] * 3,
        "pump": [(80, 70)] * 3,
    }
    assert offer["loads"] == {"pump": 70}


def test_a_unit_starts_though_its_minimum_is_above_one_step():
    firm = {"slope": 0.02, "units": [unit("big", 400, 10, minimum=300)]}
    for commitment in ("milp", "relaxed-first"):
        offer = ready(firm | {"commitment": commitment}).offer(2, call_at(60, final=True, big=0))
        assert offer["units"]["big"]["h"]["quantity"] >= 300


def test_states_are_partial_at_first_and_whole_in_the_final_rounds():
    # At full load it costs 20 + 1,000 / 100 = 30, so at 30.2 it keeps its 30 MW and wants no more.
    firm = ready({"units": [unit("gas", 100, 20, minimum=50, no_load_cost=1000)]})
    early = firm.offer(2, call_at(30.2, gas=30))
    assert (early["provisional"], early["units"]["gas"]["h"]["quantity"]) == (True, 30)
    late = firm.offer(3, call_at(30.2, final=True, gas=30))
    assert "provisional" not in late
    assert late["units"]["gas"] == {"h": {"price": 29.7, "quantity": 100}}


def test_pumping_moves_energy_to_the_peak():
    pump = {"name": "pump", "capacity": 200, "pump": 100, "efficiency": 0.75, "reservoir": 600}
    outcome = play(TWO, {"A": {"units": [pump]}, "B": RIVAL}, opening_price=50)
    # 600 MWh stored take 80 MW for 10 h, and give 120 MW for 5 h.
    assert dispatch_of(outcome, "pump") == pytest.approx([-80, 120], abs=0.01)
    assert output_of(outcome, "B") == pytest.approx([380, 780], abs=0.01)
    assert outcome["firms"][0]["profit"] == pytest.approx(600 * 40.5 - 800 * 10.5, abs=5)


def test_a_small_reservoir_cannot_save_its_inflow():
    river = {"name": "river", "capacity": 300, "inflow": {"low": 100}, "reservoir": 400}
    outcome = play(TWO, {"A": {"units": [river]}, "B": RIVAL}, opening_price=50)
    assert dispatch_of(outcome, "river") == pytest.approx([60, 80], abs=0.01)


def test_a_firm_does_not_spend_accepted_water_twice():
    lake = {"name": "lake", "capacity": 300, "energy": 1000}
    call = call_at(0) | {
        "prices": {"low": 10, "high": 40},
        "accepted": {"lake": {"low": 100}},
        "previous": {"lake": {"low": {"price": 10, "quantity": 100}}},
    }
    for slope in (0, 0.02):
        offer = ready({"slope": slope, "units": [lake]}, TWO).offer(9, call)
        assert offer["units"] == call["previous"]


@pytest.mark.parametrize(
    ("terms", "output"),
    [
        ({}, [0, 200]),
        ({"areas": [{"name": "isle", "minimum": [30, 0], "maximum": 150}]}, [30, 150]),
        ({"market_share": {"target": 0.2, "penalty": 25}}, [50, 200]),  # 1,500 of 7,500 MWh
        ({"market_share": {"target": 0.2, "penalty": 15}}, [0, 200]),  # it would lose 20 on each
        # 1 x 15 h x 200 MW is earned over 1,600 MWh, which is too little; 20 times it is enough.
        ({"capacity_payment": {"rate": 1, "running_hours": 8}}, [0, 200]),
        ({"capacity_payment": {"rate": 20, "running_hours": 8}}, [60, 200]),
    ],
)
def test_other_aims_move_a_units_output(terms, output):
    gas = unit("gas", 200, 30, **({"area": "isle"} if "areas" in terms else {}))
    outcome = play(TWO, {"A": {"units": [gas], **terms}, "B": RIVAL}, opening_price=45)
    assert dispatch_of(outcome, "gas") == pytest.approx(output, abs=0.01)
    assert prices_of(outcome) == [10.5, 40.5]


def test_contracts_and_capacity_payments_reach_the_profit():
    products = [product | {"period": "june"} for product in TWO]
    firm = {
        "units": [unit("gas", 200, 30)],
        "contracts": [
            {"product": "june", "share": 0.1, "price": 20},
            {"products": ["high"], "quantity": 10, "price": 50},
        ],
        "capacity_payment": {"rate": 1, "running_hours": 8},
    }
    outcome = play(products, {"A": firm, "B": RIVAL | {"open_books": False}}, opening_price=45)
    contracts = 300 * (20 - 10.5) + 450 * (20 - 40.5) + 50 * (50 - 40.5)
    assert outcome["firms"][0] == {
        "bidder": "A",
        "energy": 1000,
        "forced_energy": 0,
        "share": round(1000 / 7500, 6),
        "revenue": 40_500,
        "cost": 30_000,
        "capacity_payment": 3000 * 1000 / 1600,
        "contract_payment": contracts,
        "profit": 10_500 + 1875 + contracts,
    }
    assert outcome["firms"][1]["cost"] is outcome["firms"][1]["profit"] is None


def test_a_restarted_firm_makes_the_same_offers():
    firms = three_firms(slope=0.02)
    firms["A"]["units"][1] |= {"minimum": 150, "no_load_cost": 400, "start_cost": 3000}
    firms["B"]["units"] += [{"name": f"lake{n}", "capacity": 200, "energy": 1500} for n in "12"]
    rules = start_rules(case_of(DAY, firms, opening_price=50), 0)
    warm = {seat: ready(firm, DAY) for seat, firm in firms.items()}
    while not rules.outcome:
        offers = {seat: firm.offer(0, rules.call(seat)) for seat, firm in warm.items()}
        assert offers == {s: ready(firms[s], DAY).offer(0, rules.call(s)) for s in firms}
        rules.close_round({seat: rules.check(seat, offer) for seat, offer in offers.items()}, 0)
    assert rules.public_call()["final"]


def test_limits_that_no_whole_state_can_keep_are_named():
    firm = {
        "units": [unit("big", 400, 10, minimum=300, area="isle")],
        "areas": [{"name": "isle", "minimum": 50, "maximum": 100}],
    }
    with pytest.raises(StrategyFailed, match="area limits"):
        ready(firm).offer(2, call_at(60, final=True, big=50))


COAL = unit("coal", 500, 26, fuel="coal")
LAKE = {"name": "lake", "capacity": 50, "energy": 100}


@pytest.mark.parametrize(
    ("firm", "message"),
    [
        ({"fuel_minimums": {"coal": 12_001}}, "fuel_minimums.coal: 12,001 MWh is out of.* 12,000"),
        (
            {"units": [COAL | {"capacity": 1000}], "fuel_minimums": {"coal": 22_000}},
            "allow 21,600",  # the night takes only 700 MW
        ),
        ({"fuel_minimums": {"cole": 1}}, "did you mean 'coal'"),
        ({"units": [COAL | {"availability": [1, 1]}]}, "has 2 values, for 3 products"),
        ({"units": [COAL | {"availability": {"nihgt": 1}}]}, "did you mean 'night'"),
        ({"units": [COAL | {"availability": 90}]}, "availability: must be less than or equal to 1"),
        ({"units": [COAL | {"area": "isle"}]}, r"units\[1\].area: 'isle' is unknown"),
        ({"areas": [{"name": "isle"}]}, "has no unit"),
        (
            {"units": [COAL | {"area": "isle"}], "areas": [{"name": "isle", "minimum": 501}]},
            "501 MW in night is out of reach",
        ),
        ({"units": [COAL | {"minimum": 501}]}, "above its capacity"),
        ({"units": [COAL, COAL]}, "appears 2 times"),
        ({"units": [{"name": "coal", "capacity": 5}]}, "needs a cost"),
        ({"units": [COAL | {"reservoir": 5}]}, "reservoir needs water"),
        ({"units": [LAKE | {"reservoir": 99}]}, "must fit in its reservoir"),
        ({"units": [LAKE | {"final_energy": 101}]}, "final_energy: 101 MWh is out of reach"),
        ({"coordinated": True}, "needs a slope"),
        ({"contracts": [{"product": "noon", "quantity": 1, "price": 1}]}, "neither a product"),
        ({"contracts": [{"quantity": 1, "share": 0.1, "price": 1}]}, "either a quantity"),
    ],
)
def test_bad_settings_are_named(firm, message):
    with pytest.raises(InputError, match=message):
        ready({"units": [COAL]} | firm, DAY)


def test_a_fleet_whose_offer_could_not_be_sent_is_refused():
    units = [unit(f"u{n}", 1, 1) for n in range(100)]
    for count, name, message in ((201, "h", "20,100 offers"), (150, "h" * 30, "bytes")):
        with pytest.raises(InputError, match=message):
            ready({"units": units}, [{"name": f"{name}{n}", "demand": 1} for n in range(count)])

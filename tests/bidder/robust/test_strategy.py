import numpy as np
import pytest

from bidder.strategies import load_strategy
from bidder.strategies.robust import reach
from bidder.strategies.robust.estimate import cournot, fitted_line, rivals_around
from bidder.strategies.robust.settings import Estimate, Maker, Rival, Taker, Unit
from scenarios.errors import InputError
from tests.bidder.robust.problems import example
from tests.day_ahead import prepared, steps
from wattclock.cases import locate

SMALL = """\
kind = "robust"
gamma = 0
units = [
  { cost = 0, max_price = 0, max_quantity = 100 },
  { cost = 5, max_price = 0, max_quantity = 1 },
]
rivals = [
  { price = 50, quantity = 40, quantity_down = 4 },
  { price = 100, quantity = 40 },
  { price = 1000, quantity = 100 },
]
"""
ESTIMATE = SMALL.partition("rivals")[0] + "estimate = { makers = [], takers = [], delta = 0.1 }"


def test_it_offers_a_step_for_each_unit_in_every_hour(tmp_path):
    """By hand: it sells the most that still leaves the dearest rival a part."""
    bidder = prepared(tmp_path, SMALL, {"A": 100, "B": 90.5, "C": 0})
    offer = {name: steps((0, size), (0, 0)) for name, size in (("A", 19), ("B", 10), ("C", 0))}
    assert bidder.offer(1, {}) == {"steps": offer}
    assert "is sure of 19,000.00" in bidder.describe()[1]
    assert bidder.worth([{"product": "A", "quantity": 101, "price": 7}]) == 702


@pytest.mark.parametrize(
    ("strategy", "demand", "words"),
    [
        (SMALL.replace("gamma = 0", "gamma = 0.5"), 179, "as little as 178 .* cannot cover"),
        (SMALL, steps((50, 9)), "needs a fixed demand"),
        (SMALL.replace("gamma = 0", "gamma = -1"), 1, "gamma: must be greater"),
        (SMALL.replace("= 40 }", "= -40 }"), 1, r"rivals\[2\].quantity: must be greater"),
        (SMALL.replace("down = 4", "down = 41"), 1, "would make its quantity .* negative"),
        (SMALL.replace("cost = 5", "cost = -5") + 'method = "scan"', 1, "has a negative cost"),
        (SMALL.partition("rivals")[0], 1, "either rivals or an estimate"),
        (ESTIMATE.replace("0.1", "1.1"), 1, "delta: must be less than or equal to 1"),
        (ESTIMATE.replace("makers = []", "makers = [{cost = 1, capacity = 1}]"), 1, "two costs"),
        (ESTIMATE, 1, "strategy.estimate: .* cannot cover"),
    ],
)
def test_bad_settings_are_named(tmp_path, strategy, demand, words):
    with pytest.raises(InputError, match=words):
        prepared(tmp_path, strategy, {"A": demand})


def test_past_its_size_the_scan_refuses_or_hands_over(tmp_path, monkeypatch):
    monkeypatch.setattr(reach, "MOST_WORK", 20)
    one_unit = SMALL.replace("max_quantity = 1 ", "max_quantity = 0 ")
    with pytest.raises(InputError, match="the scan gives up, since in 'A' it needs over 20 steps"):
        prepared(tmp_path, one_unit + 'method = "scan"', {"A": 100})
    bidder = prepared(tmp_path, one_unit, {"A": 100})
    assert "hands over to CCG" in bidder.describe()[1]
    assert bidder.offer(1, {})["steps"]["A"][0] == {"price": 0, "quantity": 19}


def test_out_of_time_it_bids_and_tells_of_the_gap(tmp_path, caplog):
    bidder = prepared(tmp_path, SMALL + 'method = "ccg"\ntime_limit_seconds = 1e-9', {"A": 100})
    assert bidder.offer(1, {}) == {"steps": {"A": steps((0, 0), (0, 0))}}
    assert "ran out of time, and another bid might guarantee up to 20,000.00 more" in caplog.text


def test_the_example_builds_the_set_of_the_14_rival_case():
    settings = load_strategy(locate("day-ahead").parent / "bidders/robust.toml", {}).settings
    assert rivals_around(settings.estimate, settings.units, 195) == example("case14", 1).rivals


def test_the_set_for_an_imprecise_estimate():
    makers, takers = [Maker(cost=20, capacity=50, quantity=30)], [Taker(cost=-10, capacity=5)]
    assert rivals_around(Estimate(makers=makers, takers=takers, delta=0.1), [], 1) == [
        Rival(price=20, quantity=30, price_up=2, price_down=2, quantity_up=3, quantity_down=3),
        Rival(price=-10, quantity=5, price_up=1, price_down=1),
    ]


def test_the_cournot_estimate_is_the_textbooks():
    takers = [Taker(cost=70, capacity=60), Taker(cost=10, capacity=60)]
    fine = np.arange(0.005, 120, 0.01)
    line = np.polyfit(fine, np.where(fine < 60, 10, 70), 1)[::-1]
    assert fitted_line(takers) == pytest.approx(line, abs=1e-5) == (-5, 0.75)
    # The price is 100 - 0.75 Q, less 9 for the maker at its capacity. Of three free firms, each
    # makes (91 + 10 + 19 + 16 - 4 x its cost) / (4 x 0.75).
    makers = [Maker(cost=c, capacity=k) for c, k in ((10, 99), (19, 99), (0, 12), (60, 99))]
    ours = [Unit(cost=cost, max_price=0, max_quantity=50) for cost in (40, 16)]
    estimate = Estimate(makers=makers, takers=takers, delta=0)
    assert cournot(estimate, ours, 140) == [32, 20, 12, 0]

"""The rules beyond the paper's, each on an auction worked by hand."""

import pytest

from auctioneer.formats.base import Refusal
from auctioneer.formats.clock.rules import Clock
from scenarios.errors import InputError
from tests.cases import clock_case


def product(name="A", demand=77, reserve_price=100, **more):
    return dict(name=name, demand=demand, start_price=100, reserve_price=reserve_price, **more)


def clock_of(*products, seed=0, **rules):
    return Clock(clock_case(list(products) or [product()], **rules), seed)


def offer(exits=None, steps=None, **lots):
    priced = {
        key: {"A": [{"lots": n, "price": price} for n, price in pairs]}
        for key, pairs in (("exits", exits), ("steps", steps))
        if pairs
    }
    return {"quantities": lots, **priced}


def close(clock, north=None, south=None):
    offers = {"north": north, "south": south}
    bids = {s: clock.check(s, sent or clock.unsent_offer(s)[0]) for s, sent in offers.items()}
    return clock.close_round(bids, 1)


def refusal(clock, seat, sent):
    with pytest.raises(Refusal) as refused:
        clock.check(seat, sent)
    return refused.value


def won(clock):
    return [tuple(award.values()) for award in clock.outcome["awards"]]


def test_a_protected_product_keeps_its_cover_at_the_last_free_price():
    clock = clock_of(protect_demand=True)
    close(clock, offer(A=60), offer(A=50))
    close(clock, offer(A=60), offer(A=50))
    close(clock, offer(A=60), offer(A=5))  # at 80; only 110 - 77 = 33 of the 45 may go
    assert won(clock) == [("north", "A", 60, 90), ("south", "A", 17, 90)]


def test_a_missed_bid_is_a_withdrawal_that_may_be_denied():
    clock = clock_of(protect_demand=True)
    close(clock, offer(A=60), offer(A=50))
    close(clock, offer(A=60))
    assert won(clock) == [("north", "A", 60, 100), ("south", "A", 17, 100)]


def test_a_lot_above_the_reserve_is_never_denied():
    clock = clock_of(product(reserve_price=95), protect_demand=True)
    close(clock, offer(A=60), offer(A=50))
    close(clock, offer(A=60), offer(A=5))
    assert won(clock) == [("north", "A", 60, 90), ("south", "A", 5, 90)]


def test_granted_lots_withdraw_first_and_arrivals_free_the_denied():
    clock = clock_of(product("A", 50), product("B", 30), protect_demand=True)
    close(clock, offer(A=60), offer(B=50))
    # A can spare 10 of north's 30: its 4 withdrawals, then 6 of its switch to B.
    tally = close(clock, offer(A=30, B=26), offer(B=50))
    assert [(row["supply"], row["denied"]) for row in tally] == [(50, 20), (56, 0)]
    call = clock.call("north")
    assert (call["previous"], call["eligibility"]) == ({"A": 50, "B": 6}, 56)
    assert (call["denied"], call["restricted"]) == ({"A": 20, "B": 0}, {"A": 50, "B": 0})
    assert clock.call("south")["denied"] == {"A": 0, "B": 0}
    close(clock, offer(A=50, B=6), offer(A=20, B=30))  # which opens A again
    assert clock.call("north")["restricted"] == {"A": 0, "B": 0}
    close(clock, offer(A=30, B=6), offer(A=20, B=24))
    # No denied lot is left, so each is paid the clock's: A fell twice, and B three times.
    assert clock.outcome["prices"] == {"A": 80, "B": 70}


def test_tied_lots_are_drawn_fairly_and_by_the_seed():
    def norths(seed):
        clock = clock_of(product(demand=55), protect_demand=True, seed=seed)
        close(clock, offer(A=60), offer(A=50))
        close(clock, offer(A=0), offer(A=0))
        return won(clock)[0][2]

    kept = [norths(seed) for seed in range(200)]
    assert kept[7] == norths(7) and len(set(kept)) > 5
    assert sum(kept) / 200 == pytest.approx(30, abs=0.6)  # hypergeometric: 3 standard errors


def test_the_highest_exit_prices_leave_first():
    clock = clock_of(exit_prices=True)
    close(clock, offer(A=60), offer(A=50))
    close(clock, offer([(20, 97.5), (10, 91)], A=30), offer([(20, 94.25)], A=30))
    assert won(clock) == [("north", "A", 40, 94.25), ("south", "A", 37, 94.25)]


@pytest.mark.parametrize("exits", [[(11, 95)], [(5, 100.01)], [(5, 89.99)], [(5, 95.001)]])
def test_exit_prices_lie_within_the_fall_and_the_reduction(exits):
    clock = clock_of(exit_prices=True)
    close(clock, offer(A=60), offer(A=50))
    assert refusal(clock, "north", offer(exits, A=50)).code == "bad_exits"


def test_prices_that_the_rules_would_pass_over_are_refused():
    assert refusal(clock_of(), "north", offer([(5, 100)], A=5)).code == "bad_exits"
    assert refusal(clock_of(), "north", offer(steps=[(5, 90)], A=5)).code == "bad_steps"


@pytest.mark.parametrize(("exit_prices", "price"), [(False, 80), (True, 84.51)])
def test_a_sloped_demand_grows_to_meet_the_supply(exit_prices, price):
    points = [{"price": 100, "lots": 80}, {"price": 50, "lots": 180}]  # 111 lots at 84.50
    clock = clock_of(product(demand=points), exit_prices=exit_prices)
    demands = []
    while not clock.outcome:
        demands += [row["demand"] for row in close(clock, offer(A=60), offer(A=50))]
    assert demands == [80, 100, 120]
    assert won(clock) == [("north", "A", 60, price), ("south", "A", 50, price)]


def in_phase_two():
    clock = clock_of(reference_factor=1.3)  # 77 x 1.3 is 100.1
    close(clock, offer(A=60), offer(A=50))
    close(clock, offer(A=60), offer(A=40))
    assert clock.call("north")["phase"] == 2 and clock.must_bid("north")
    return clock


def test_phase_two_pays_the_cheapest_lots_their_own_prices():
    clock = in_phase_two()
    # 50 and then 7 win outright. The last 20 are shared 10 to 33: 4.65 and 15.35.
    close(clock, offer(steps=[(50, 70), (10, 88)], A=60), offer(steps=[(7, 75), (33, 88)], A=40))
    assert sorted(won(clock)) == [
        ("north", "A", 5, 88),
        ("north", "A", 50, 70),
        ("south", "A", 7, 75),
        ("south", "A", 15, 88),
    ]
    assert clock.outcome["prices"] == {"A": 75.13}  # 5,785 / 77
    assert clock.outcome["clock_prices"] == {"A": 90}


def test_a_missing_sealed_bid_stands_at_the_clock_price():
    close(clock := in_phase_two(), offer(steps=[(60, 89.99)], A=60))
    assert won(clock) == [("north", "A", 60, 89.99), ("south", "A", 17, 90)]


@pytest.mark.parametrize("steps", [[(60, 90.01)], [(59, 80)], [(20, 70), (20, 75), (20, 80)]])
def test_a_sealed_bid_prices_every_lot_in_two_steps_under_the_clock(steps):
    assert refusal(in_phase_two(), "north", offer(steps=steps, A=60)).code == "bad_steps"


@pytest.mark.parametrize(
    ("disclosure", "told"),
    [
        ({"kind": "exact"}, [33, 33]),
        ({"kind": "ranges", "width": 25}, [25, 49]),
        ({"kind": "ranges", "width": 25, "threshold": 30}, [30, 49]),
        ({"kind": "ranges", "width": 25, "threshold": 34}, None),
    ],
)
def test_excess_supply_is_disclosed_as_chosen(disclosure, told):
    close(clock := clock_of(disclosure=disclosure), offer(A=60), offer(A=50))
    assert clock.call("south")["excess"] == clock.public_call()["excess"] == {"A": told}


def test_by_default_a_call_has_nothing_beyond_the_papers():
    close(clock := clock_of(), offer(A=60), offer(A=50))
    assert set(clock.call("south")) == {"prices", "open", "restricted", "previous", "eligibility"}


def test_a_random_decrement_stays_in_its_band_and_follows_the_seed():
    def fall(seed):
        clock = clock_of(decrement={"kind": "fixed", "amount": 10, "random": 0.2}, seed=seed)
        close(clock, offer(A=60), offer(A=50))
        return 100 - clock.public_call()["prices"]["A"]

    falls = [fall(seed) for seed in range(100)]
    assert 8 <= min(falls) < 8.3 and 11.7 < max(falls) <= 12 and falls[3] == fall(3)


def test_load_caps_and_the_switch_limit():
    clock = clock_of(product("A", 10, load_cap=40), product("B", 10), switch_limit=0.1)
    assert refusal(clock, "north", offer(A=41)).code == "over_load_cap"
    close(clock, offer(A=30, B=25), offer(B=50))
    assert clock.call("north")["switch_limit"] == 6  # 5.5, rounded up
    clock.check("north", offer(A=36, B=0))
    assert refusal(clock, "north", offer(A=37, B=18)).code == "over_switch_limit"


@pytest.mark.parametrize(
    ("suspension", "south", "suspended"),
    [
        ({"least_bidders": 2}, 0, True),
        ({"least_bidders": 2}, 1, False),
        ({"least_eligibility": 1.4}, 47, True),  # 107.8 lots are needed
        ({"least_eligibility": 1.4}, 48, False),
    ],
)
def test_too_little_competition_suspends_the_auction(suspension, south, suspended):
    close(clock := clock_of(suspension=suspension), offer(A=60), offer(A=south))
    assert (
        clock.outcome == {"status": "suspended", "prices": {"A": 100}, "awards": []}
    ) is suspended


def test_revealed_preference_lets_a_total_rise_but_not_towards_what_fell():
    clock = clock_of(product("A", 10), product("B", 60), activity="revealed-preference")
    close(clock, offer(A=30, B=10), offer(A=50))  # only A falls
    clock.check("north", offer(A=30, B=30))
    refused = refusal(clock, "north", offer(A=31, B=20))
    assert (refused.code, refused.nearest) == ("revealed_preference", offer(A=30, B=20))
    assert "round 1" in str(refused)


def test_options_that_do_not_combine_are_refused_with_a_reason():
    with pytest.raises(InputError, match="reveals nothing"):
        clock_case(protect_demand=True, activity="revealed-preference")
    with pytest.raises(InputError, match="no more lots than a lower price"):
        clock_case([product(demand=[{"price": 50, "lots": 1}, {"price": 60, "lots": 2}])])

"""What holds for any rules and any bidders."""

import random
from collections import Counter
from pathlib import Path

import pytest

from auctioneer.auction import Auction
from bidder.strategies.base import Origin
from bidder.strategies.simple_robots import RandomRobot, Straightforward, SupplyCurve
from tests.cases import charter_of, clock_case


def random_case(rng):
    def maybe(chance=0.35, **setting):
        return setting if rng.random() < chance else {}

    def demand():
        lots = rng.randint(0, 60)
        sloped = [{"price": 100, "lots": lots}, {"price": 20, "lots": lots + rng.randint(0, 60)}]
        return rng.choice([lots, lots, sloped])

    products = [
        {
            "name": name,
            "demand": demand(),
            "start_price": 100,
            "reserve_price": rng.randint(50, 100),
        }
        | maybe(0.2, load_cap=rng.randint(5, 40))
        for name in "ABC"[: rng.randint(1, 3)]
    ]
    seats = [{"name": f"s{n}", "eligibility": rng.randint(0, 70)} for n in range(rng.randint(1, 5))]
    return clock_case(
        products,
        seats,
        decrement={"kind": "fixed", "amount": rng.choice([3, 7.77, 25]), **maybe(random=0.5)},
        **rng.choice(
            [
                {},
                {"protect_demand": True},
                {"exit_prices": True},
                {"activity": "revealed-preference"},
            ]
        ),
        **maybe(closing="each-product"),
        **maybe(surplus="ration"),
        **maybe(missed_bid="repeat"),
        **maybe(price_floor=30),
        **maybe(reference_factor=rng.choice([1, 1.25, 2])),
        **maybe(switch_limit=rng.choice([0, 0.2])),
        **maybe(disclosure={"kind": "exact"}),
        **maybe(0.1, suspension={"least_bidders": 3}),
    )


def random_bidder(rng, seat, names):
    def costs():
        return {name: rng.randint(0, 9000) / 100 for name in names}

    blocks = [{"lots": rng.randint(1, 40), "cost": costs()} for _ in range(3)]
    curves = {name: [{"price": cost, "lots": 30}] for name, cost in costs().items()}
    kind, table = rng.choice(
        [
            (RandomRobot, {"kind": "random", "seed": rng.randrange(99)}),
            (Straightforward, {"kind": "straightforward", "blocks": blocks}),
            (SupplyCurve, {"kind": "supply-curve", "curves": curves}),
        ]
    )
    return kind(table, Origin(Path("made up"), seat))


def play(case, bidders, arrival, absent=lambda seat, number: False, each_round=lambda *_: None):
    auction = Auction(charter_of(case), lambda entry: None)
    for bidder in bidders:
        bidder.prepare("clock", auction.rules.public_products())
    auction.start()
    while not auction.outcome:
        assert auction.round < 500
        before = {seat: auction.rules.call(seat) for seat in auction.seats}
        for bidder in arrival.sample(bidders, len(bidders)):
            if bidder.seat in auction.missing and not absent(bidder.seat, auction.round):
                offer = bidder.offer(auction.round, before[bidder.seat])
                auction.bid(bidder.seat, auction.round, offer, seq=None)
        sent = {seat: bid.sent["quantities"] for seat, bid in auction.standing.items()}
        tally = auction.close_round()
        each_round(before, sent, {s: auction.rules.call(s) for s in auction.seats}, tally)
    return auction


@pytest.mark.parametrize("batch", range(4))
def test_any_auction_ends_soundly_whatever_the_order_of_bids(batch):
    for seed in range(100 * batch, 100 * batch + 100):
        check_an_auction(seed)


def check_an_auction(seed):
    rng = random.Random(seed)
    case = random_case(rng)
    products = {product.name: product for product in case.products}
    bidders = [random_bidder(rng, seat.name, list(products)) for seat in case.seats]

    def absent(seat, number):
        return random.Random(f"{seed} {seat} {number}").random() < 0.05

    def no_lot_is_made_or_lost(before, sent, after, tally):
        for row in tally:
            assert row["supply"] == sum(call["previous"][row["product"]] for call in after.values())
        for seat, lots in sent.items():
            had, has = before[seat]["previous"], after[seat]["previous"]
            assert sum(lots.values()) <= sum(has.values()) <= before[seat]["eligibility"], seed
            if not case.rules.protects:
                assert has == lots
            for name, denied in after[seat].get("denied", {}).items():
                assert min(had[name], lots[name]) <= has[name] <= max(had[name], lots[name])
                if name in before[seat]["open"]:
                    assert denied == max(has[name] - lots[name], 0)

    auction = play(case, bidders, random.Random(1), absent, no_lot_is_made_or_lost)
    assert play(case, bidders, random.Random(2), absent).outcome == auction.outcome
    won, bought = Counter(), Counter()
    for award in auction.outcome["awards"]:
        name = award["product"]
        assert case.rules.price_floor <= award["price"] <= products[name].reserve_price, seed
        won[award["bidder"], name] += award["quantity"]
        bought[name] += award["quantity"]
    for (seat, name), lots in won.items():
        assert lots <= auction.rules.call(seat)["previous"][name]
    if case.rules.closes_each_product or case.rules.reference_factor:
        assert all(lots <= products[name].most_demand for name, lots in bought.items()), seed


@pytest.mark.parametrize("seed", range(25))
def test_truthful_exits_find_the_crossing_whatever_the_decrement(seed):
    rng = random.Random(seed)
    costs = iter(rng.sample(range(1000, 9000), 12))
    blocks = {
        seat: [{"lots": rng.randint(1, 20), "cost": next(costs) / 100} for _ in range(4)]
        for seat in "xyz"
    }
    merit = sorted((b["cost"], s) for s in blocks for b in blocks[s] for _ in range(b["lots"]))
    demand = rng.randint(1, len(merit) - 1)
    while merit[demand - 1][0] != merit[demand][0]:  # between two blocks, any price would cross
        demand = rng.randint(1, len(merit) - 1)
    bidders = [
        Straightforward({"kind": "straightforward", "blocks": blocks[seat]}, Origin(Path(), seat))
        for seat in blocks
    ]
    for amount in (1.37, 11, 100):
        case = clock_case(
            [{"name": "A", "demand": demand, "start_price": 100, "reserve_price": 100}],
            [{"name": seat, "eligibility": 80} for seat in blocks],
            decrement={"kind": "fixed", "amount": amount},
            exit_prices=True,
        )
        outcome = play(case, bidders, rng).outcome
        assert outcome["prices"] == {"A": merit[demand - 1][0]}
        awarded = {award["bidder"]: award["quantity"] for award in outcome["awards"]}
        assert awarded == Counter(seat for _, seat in merit[:demand])

import random
from fractions import Fraction

import pytest

from auctioneer.formats.merit_order import clear, curve, fixed_demand, stepped_demand, total


def by_tenths(offers, bids):
    """Matches one tenth of a MWh at a time: the volume, the last price sold, the first unsold."""
    sold = sorted(price for price, size in offers for _ in range(round(10 * size)))
    bought = sorted((price for price, size in bids for _ in range(round(10 * size))), reverse=True)
    count = sum(ask <= bid for ask, bid in zip(sold, bought, strict=False))
    return Fraction(count, 10), sold[count - 1] if count else None, next(iter(sold[count:]), None)


def test_it_matches_a_clearing_tenth_by_tenth_in_any_order():
    draw = random.Random(1)
    for _ in range(1500):
        offers, bids = (
            [(draw.randint(-2, 5) / 4, draw.randint(0, 8) / 10) for _ in range(draw.randint(0, 7))]
            for _ in range(2)
        )
        found = clear(offers, stepped_demand(bids))
        assert (found.volume, found.last_accepted, found.first_rejected) == by_tenths(offers, bids)
        assert sum(found.accepted([step]) for step in offers) == found.volume
        assert clear(draw.sample(offers, len(offers)), stepped_demand(bids[::-1])) == found


def test_ties_are_shared_pro_rata():
    offers = [(10, 5), (20, 10), (20, 20), (30, 1)]
    found = clear(offers, fixed_demand(15))
    assert [found.accepted([step]) for step in offers] == [5, Fraction(10, 3), Fraction(20, 3), 0]


@pytest.mark.parametrize(("crumb", "price"), [(1e-300, 20), (0, 30)])
def test_no_quantity_is_too_small_to_count_or_too_large(crumb, price):
    offers = [(5, crumb), (10, 1e9 - 1), (20, 1), (30, 1)]
    assert clear(offers, fixed_demand(1e9)).price(by_first_rejected=True) == price


def test_a_total_is_that_of_the_written_decimals_however_many_they_are():
    draw = random.Random(1)
    for _ in range(500):
        sizes = [round(10 ** draw.uniform(-8, 11), draw.randint(0, 12)) for _ in range(4)]
        assert total(sizes) == sum(Fraction(repr(size)) for size in sizes)


def test_demand_may_be_any_falling_function():
    found = clear([(10, 50), (30, 50)], lambda price: 100 - Fraction(price))
    assert (found.volume, found.price(), found.share) == (70, 30, Fraction(2, 5))


def test_a_curve_has_one_point_for_each_price():
    assert curve([(20, 0.7), (10, 0.1), (20, 0), (15, 0), (10, 0.2)]) == [(10, 0.3), (20, 1.0)]

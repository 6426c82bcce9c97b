"""The sealed-bid study: its quadrature, its Monte Carlo and its files."""

import csv
import tracemalloc

import numpy as np
import pytest
from pytest import approx

import wattclock
from bidder.strategies.bayes.equilibrium import Equilibrium
from bidder.strategies.bayes.market import Market
from tests.sealed_cases import REFERENCE, game_of, write_sealed
from wattclock.studies.sealed.exact import Quadrature
from wattclock.studies.sealed.trials import Average, Sample, batches


def curve_of(game):
    return game.curve(game.market.signal_span[0])


def rows_of(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def test_the_study_gives_the_papers_figures_both_ways(out):
    page = wattclock.study("chile-sealed", out, trials=50_000, no_bid_cost=90).read_text()
    for words in ("0.32 lower with 3", "1.92 lower", "winner loses 1.58", ">79.8<", ">75.8<"):
        assert words in page
    rows = {tuple(row.values())[:4]: row for row in rows_of(out / "designs.csv")}
    assert len(rows) == 2 * len(REFERENCE["cases"])
    for example in REFERENCE["cases"]:
        reserve, no_bid = example["reserve"], example["p_no_bid"]
        design = example["model"], str(example["bidders"]), f"{reserve:.1f}" if reserve else ""
        for payment in ("first", "second"):
            row, price = rows[*design, payment], example[f"{payment}_given_sale"]
            assert float(row["no_bid"]) == approx(no_bid, rel=1e-3)
            for name, value in {
                "price_given_sale": price,
                "profit_given_sale": example[f"{payment}_profit_given_sale"],
                "price": (1 - no_bid) * price + no_bid * 90,
            }.items():
                assert float(row[name]) == approx(value, abs=2e-4)
                error = float(row[f"{name}_error"])
                assert error < 0.06 and abs(float(row[f"{name}_sampled"]) - value) < 4 * error
    bins = rows_of(out / "histogram.csv")
    exact, sampled = (np.array([float(row[k]) for row in bins]) for k in ("share", "share_sampled"))
    assert exact.sum() == approx(2, abs=0.005)
    assert (np.abs(sampled - exact) < 4 * np.sqrt(exact / 50_000) + 1e-4).all()
    curves = rows_of(out / "bid-curves.csv")
    ends = {row["reserve"]: row["bid"] for row in curves if row["payment"] == "first"}
    assert [float(ends[f"{reserve}.0"]) for reserve in (73, 69, 65)] == approx([73, 69, 65])


def test_quadrature_matches_whole_auctions_where_the_spot_price_could_be_near_zero():
    game = Equilibrium(Market(20, 15, 0.5, 4), "common-value", 25)
    curve, draw = curve_of(game), np.random.default_rng(5)
    spots = draw.normal(20, 15, 100_000)
    signals = spots[spots > 0] * draw.uniform(0.5, 1.5, (4, np.count_nonzero(spots > 0)))
    for place, payment in enumerate(("first", "second")):
        bids = np.sort(np.where(signals <= game.cutoff, curve.at(signals, payment), np.inf), axis=0)
        prices = np.where(np.isinf(bids[0]), 40, np.minimum(bids[place], 25))
        exact = Quadrature(game, curve).means(payment, 40).price
        assert exact == approx(prices.mean(), abs=4 * prices.std() / np.sqrt(len(prices)))


def test_a_million_auctions_take_less_memory_than_one_figure_for_each():
    game = game_of(REFERENCE["cases"][0])
    sample = Sample(game, curve_of(game), "first", 85)
    tracemalloc.start()
    for batch in batches(game.market, 1_000_000, seed=2):
        sample.play(batch)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * 1_000_000
    assert sample.course[-1] == (1_000_000, approx(60.5138578, abs=4 * sample.errors.price))


def test_batches_average_as_one_sample_would():
    values, average = 1e9 + np.random.default_rng(1).normal(size=100), Average()
    for part in np.split(values, [0, 1, 30]):
        average.add(part)
    assert (average.mean, average.error) == approx((values.mean(), values.std(ddof=1) / 10))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"no_bid_cost": 70}, "at least the highest reserve studied, 77"),
        ({"trials": 10**9}, "trials: must be less than or equal to 10000000"),
        ({"bidders": 3}, "name a number to compare with"),
        ({"seat": "nort"}, "did you mean 'north'"),
        ({"level": 0.9}, "level: a sealed study has no such option"),
    ],
)
def test_bad_options_stop_before_anything_is_made(out, options, message):
    with pytest.raises(wattclock.InputError, match=message):
        wattclock.study("chile-sealed", out, **options)
    assert not out.exists()


def test_a_study_needs_beliefs_and_overwrites_nothing_of_the_users(tmp_path):
    write_sealed(tmp_path, a='kind = "mark-up"\nprice = 60')
    with pytest.raises(wattclock.InputError, match="needs a seat whose strategy is bayes"):
        wattclock.study(tmp_path, tmp_path)
    (tmp_path / "designs.csv").write_text("mine")
    with pytest.raises(wattclock.InputError, match="would be overwritten"):
        wattclock.study("chile-sealed", tmp_path)

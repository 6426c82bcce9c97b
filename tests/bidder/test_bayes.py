"""The Bayesian bidder, against reference values, nested quadrature and simulated rivals."""

import numpy as np
import pytest
from pytest import approx

from benchmarks.sealed import nested_bids
from bidder.strategies.bayes.equilibrium import Equilibrium
from bidder.strategies.bayes.market import Market
from scenarios.errors import InputError
from tests.sealed_cases import BAYES, HOURS, REFERENCE, call, game_of, sealed_bidder

CHILE = Market(60.17, 5, 0.15, 3)


def posterior(signal, points=4000):
    """Spot prices and their weights, by the midpoint rule."""
    spots = signal / 1.15 + (np.arange(points) + 0.5) / points * (signal / 0.85 - signal / 1.15)
    weights = np.exp(-(((spots - 60.17) / 5) ** 2) / 2) / spots
    return spots, weights / weights.sum()


def test_bids_match_the_reference():
    for example in REFERENCE["cases"]:
        for payment in ("first", "second"):
            bids = [game_of(example).bid(signal, payment) for signal in REFERENCE["signals"]]
            assert bids == approx(example[f"{payment}_bid"], abs=2e-4), example


@pytest.mark.parametrize("model", ["paper", "common-value"])
def test_random_markets_match_nested_quadrature(model):
    draw = np.random.default_rng(8)
    for _ in range(6):
        mean = draw.uniform(20, 300)
        sd, noise = mean * draw.uniform(0.05, 0.3), draw.uniform(0.03, 0.4)
        market, reserve = Market(mean, sd, noise, int(draw.integers(2, 13))), mean + 2 * sd
        game = Equilibrium(market, model, reserve)
        signals = np.linspace(0.7, 0.99, 4) * game.cutoff
        expected = nested_bids(market, model, reserve, signals, accuracy=1e-9)
        assert [game.bid(signal, "first") for signal in signals] == approx(expected, abs=1e-3)


@pytest.mark.parametrize("model", ["paper", "common-value"])
@pytest.mark.parametrize(("reserve", "failed"), [(None, []), (65, []), (69, [60])])
def test_no_other_first_price_bid_gains(model, reserve, failed):
    game = Equilibrium.after(CHILE, model, reserve, failed)
    silent = Equilibrium(CHILE, model, failed[0]).cutoff if failed else 40
    curve = game.curve(silent)
    signal = (silent + min(game.cutoff, 75)) / 2
    spots, weights = posterior(signal)

    def above(rival):
        return np.clip((1.15 * spots - rival) / (0.3 * spots), 0, 1) ** 2

    known = above(silent) if failed else 1
    cost = spots if model == "common-value" else np.average(spots, weights=weights * known)

    def payoff(posing_as):
        return weights @ ((curve.at(posing_as, "first") - cost) * above(posing_as))

    best = max(map(payoff, np.linspace(silent, min(game.cutoff, 90), 200)))
    assert -1e-3 < best - payoff(signal) < 1e-5 < payoff(signal)


def test_what_silence_teaches_matches_a_simulated_posterior():
    draw, size = np.random.default_rng(3), 600_000
    spots = draw.normal(60.17, 5, size)
    own, *rivals = spots * draw.uniform(0.85, 1.15, (3, size))
    cutoff = Equilibrium(CHILE, "paper", 60).cutoff
    game = Equilibrium.after(CHILE, "paper", 70, [60])
    for signal in (56, 61, 66):
        seen = spots[(np.abs(own - signal) < 0.25) & (np.minimum(*rivals) > cutoff)]
        error = seen.std() / np.sqrt(len(seen))
        assert game.bid(signal, "second") == approx(seen.mean(), abs=4 * error)
        assert seen.mean() - Equilibrium(CHILE, "paper").bid(signal, "second") > 20 * error


def test_a_round_in_which_nobody_could_bid_teaches_nothing():
    taught = Equilibrium.after(CHILE, "paper", 70, [60])
    assert Equilibrium.after(CHILE, "paper", 60.1, [60]).cutoff < taught.silent_below
    assert Equilibrium.after(CHILE, "paper", 70, [60, 60.1]) == taught


@pytest.mark.parametrize("model", ["paper", "common-value"])
def test_bids_rise_and_cover_the_value_at_the_limits_of_the_settings(model):
    for sd, noise, bidders in [(0.006, 0.9999, 2), (0.006, 1e-4, 100), (600, 0.5, 100)]:
        game = Equilibrium(Market(60, sd, noise, bidders), model, 60)
        with np.errstate(divide="raise", invalid="raise", over="raise"):
            bids = game.curve(0.01).bids
        assert np.diff(bids["first"]).min() > -1e-4 and bids["first"][-1] == approx(60)
        assert (bids["first"] >= bids["second"]).all()


def test_a_seat_rounds_its_bid_or_abstains(tmp_path):
    seat = sealed_bidder(tmp_path, BAYES + "signal = 55")
    assert seat.offer(1, call()) == {"price": 60.49}
    assert seat.offer(1, call("first", 65)) == {"price": 60.43}
    assert seat.offer(1, call("second", 65)) == {"price": 58.41}
    assert seat.offer(1, call("first", 58)) == seat.offer(1, call("first", 0)) == {"price": None}
    assert seat.offer(2, call("second", 65, [58]))["price"] > 58.41
    assert seat.worth([{"quantity": 10, "price": 60}]) == approx(10 * HOURS * (60 - 58.4115415))


def test_drawn_signals_surround_one_spot_price(tmp_path):
    seats = [sealed_bidder(tmp_path, BAYES, name) for name in "ab"]
    spots, errors = [], []
    for seed in range(1000):
        for seat in seats:
            seat.common_seed = seat.run_seed = seed
        spots.append(60 - seats[0].worth([{"quantity": 1, "price": 60}]) / HOURS)
        errors.append([seat.signal() / spots[-1] - 1 for seat in seats])
    assert (np.mean(spots), np.std(spots)) == approx((60.17, 5), abs=0.6)
    assert 0.149 < np.abs(errors).max() <= 0.15
    assert abs(np.corrcoef(np.transpose(errors))[0, 1]) < 0.12


@pytest.fixture
def by_month(tmp_path):
    def load(prices, demand="2007-01,1\n2007-02,3", more=""):
        (tmp_path / "prices.csv").write_text(prices)
        (tmp_path / "demand.csv").write_text(f"month,MW\n{demand}")
        mean = '{ prices = "../prices.csv", demand = "../demand.csv" }'
        return sealed_bidder(tmp_path, BAYES.replace("60.17", mean).replace("sd = 5", more))

    return load


def test_the_mean_by_month_discounts_both_sums(by_month):
    market = by_month("month,wet,dry\n2006-12,1,1\n2007-01,40,60\n2007-02,70,90\n").market
    january, february = 744 / 1.007974, 3 * 672 / 1.007974**2
    assert market.mean == approx((50 * january + 80 * february) / (january + february), abs=1e-4)
    assert market.sd == approx(10)
    assert by_month("month,p\n2007-01,60\n2007-02,60\n", more="sd = 5").market.mean == approx(60)


@pytest.mark.parametrize(
    ("prices", "demand", "message"),
    [
        ("2007-02,2\n2007-03,2", "2007-01,1\n2007-02,1", "mean.prices: .* runs from 2007-01"),
        ("2007-01,1\n2007-02,1", "2007-01,1\n2007-02,-1", "mean.demand: is negative in 2007-02"),
        ("2007-01,1\n2007-02,1", "2007-01,0\n2007-02,0", "mean.demand: is 0 in every month"),
        ("2007-01,1\n2007-02,2", "2007-01,1\n2007-02,2", "mean.demand: has the same figures"),
        ("2007-01,1\n2007-02,2", "2007-01,1\n2007-02,1", "sd: is missing"),
        ("2007-01,-1\n2007-02,-1", "2007-01,1\n2007-02,1", "mean: comes to -1"),
    ],
)
def test_bad_tables_are_named(by_month, prices, demand, message):
    with pytest.raises(InputError, match=message):
        by_month(f"month,p\n{prices}", demand)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        *(("0.15", noise, "noise: must be a share between 0 and 1") for noise in ("0", "1", "15")),
        ("sd = 5", "sd = 0", "sd: must be greater than 0"),
        ("sd = 5", "sd = 700", "sd: must be from"),
        ("sd = 5", "", "needs an sd"),
        ("bidders = 3", "bidders = 1", "bidders: must be greater than or equal to 2"),
        ("sd = 5", "sd = 5\nsignal = 1e6", "signal: .* too far from the mean"),
        ("60.17", '{ price = "p.csv" }', "mean.price: unknown key; did you mean 'prices'"),
    ],
)
def test_bad_settings_are_named(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        sealed_bidder(tmp_path, BAYES.replace(old, new))

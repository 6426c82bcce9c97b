"""A Bayesian bid function beside nested adaptive quadrature, and Monte Carlo beside a loop."""

import math
import random
import time
import tracemalloc

import numpy as np
from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq

from bidder.strategies.bayes import equilibrium
from bidder.strategies.bayes.equilibrium import Equilibrium
from bidder.strategies.bayes.market import Market
from wattclock.studies.sealed.trials import Sample, batches

SIGNALS = np.linspace(18, 64, 93)  # from the lowest likely one; the ODE starts at the cut-off
REPEATS = 15


def nested_bids(market, model, reserve, signals, accuracy=1e-6):
    """The first-price bids as the formulas are written: adaptive integrals in an adaptive ODE."""
    mean, sd, k, n = market.mean, market.sd, market.noise, market.bidders

    def integral(x, rivals, power):
        def integrand(p):
            above = ((1 + k) * p - x) / (2 * k * p)
            return p ** (power - 1) * above**rivals * math.exp(-(((p - mean) / sd) ** 2) / 2)

        return quad(integrand, x / (1 + k), x / (1 - k), epsabs=0, epsrel=1e-8)[0]

    def expected(x, rivals):
        return integral(x, rivals, 1) / integral(x, rivals, 0)

    def slope(x, bid):
        tie = integral(x, n - 2, -1)
        value = expected(x, 0) if model == "paper" else integral(x, n - 2, 0) / tie
        return (bid - value) * (n - 1) * tie / (2 * k * integral(x, n - 1, 0))

    top = (mean + 8 * sd) * (1 + k)
    if reserve:
        rivals = 0 if model == "paper" else n - 1
        top = brentq(lambda x: expected(x, rivals) - reserve, reserve * (1 - k), reserve * (1 + k))
    last = reserve or expected(top, 0)
    solved = solve_ivp(slope, (top, min(signals)), [last], rtol=accuracy, dense_output=True)
    return solved.sol(signals)[0]


def our_bids(market, model, reserve, signals):
    equilibrium._cutoff.cache_clear()
    return Equilibrium(market, model, reserve).curve(min(signals)).at(signals, "first")


def best_of(repeats, work, *arguments):
    seconds = []
    for _ in range(repeats):
        began = time.process_time()
        result = work(*arguments)
        seconds.append(time.process_time() - began)
    return result, min(seconds)


def vectorised(game, curve, trials):
    sample = Sample(game, curve, "first", 85.0)
    for batch in batches(game.market, trials, seed=1):
        sample.play(batch)
    return sample.means.price


def one_by_one(game, curve, trials):
    market, draw, paid = game.market, random.Random(1), 0.0
    for _ in range(trials):
        spot = draw.gauss(market.mean, market.sd)
        lowest = spot * min(1 + draw.uniform(-1, 1) * market.noise for _ in range(market.bidders))
        paid += curve.at(lowest, "first")
    return paid / trials


def main():
    for model in ("paper", "common-value"):
        for bidders, reserve in ((3, None), (3, 69), (6, None), (6, 69)):
            problem = Market(60.17, 5, 0.15, bidders), model, reserve, SIGNALS
            (theirs, slow), (ours, quick) = (
                best_of(REPEATS, way, *problem) for way in (nested_bids, our_bids)
            )
            print(
                f"{model}, {bidders} bidders, reserve {reserve}: nested {1e3 * slow:.0f} ms, "
                f"ours {1e3 * quick:.1f} ms, {slow / quick:.1f} times (target 10); "
                f"they differ by {np.abs(ours - theirs).max():.0e}"
            )
    game = Equilibrium(Market(60.17, 5, 0.15, 3), "paper")
    curve = game.curve(game.market.signal_span[0])
    slow, quick = (best_of(1, way, game, curve, 10**6)[1] for way in (one_by_one, vectorised))
    print(f"A million auctions: loop {slow:.1f} s, ours {quick:.3f} s, {slow / quick:.0f} times")
    for trials in (10**5, 10**6, 10**7):
        tracemalloc.start()
        vectorised(game, curve, trials)
        print(f"{trials:,} auctions: at most {tracemalloc.get_traced_memory()[1] / 1e6:.1f} MB")
        tracemalloc.stop()


if __name__ == "__main__":
    main()

"""The robust bidder, as a station knows it."""

import logging
import threading

from bidder.strategies.base import Origin, Strategy
from bidder.strategies.robust.estimate import rivals_around
from bidder.strategies.robust.planner import by_ccg, caveat, hint_for
from bidder.strategies.robust.problem import Patience, Problem, Solution
from bidder.strategies.robust.reach import TooLarge
from bidder.strategies.robust.scan import Scan
from bidder.strategies.robust.settings import RobustSettings, bar_to_scan
from protocol.day_ahead import Product
from protocol.messages import Fields, parse_as
from scenarios.errors import counted
from scenarios.steps.amounts import cost_of, figure, spelt

log = logging.getLogger("wattclock.station")


class Robust(Strategy):
    """Under either price rule its guarantee holds, since it counts on the lower of the two."""

    formats = ("day-ahead",)
    settings_model = RobustSettings
    reusable = True

    def __init__(self, table: object, origin: Origin) -> None:
        super().__init__(table, origin)
        self.settings = origin.validate(RobustSettings, table)
        self.problems: dict[str, Problem] = {}  # by product
        self._solutions: dict[float, Solution] = {}  # by demand, in which alone products differ
        self._scans = self.settings.method != "ccg" and not bar_to_scan(self.settings.units)
        self._handed_over = ""
        self._abandoned = threading.Event()

    def describe(self) -> list[str]:
        settings, estimate = self.settings, self.settings.estimate
        rivals = [*estimate.makers, *estimate.takers] if estimate else settings.rivals or []
        by_scan = self._scans and not self._handed_over
        method = "the scan" if by_scan else f"CCG, for at most {settings.time_limit_seconds:g} s"
        lines = [
            f"robust, {counted(len(settings.units), 'unit')} against "
            f"{counted(len(rivals), 'rival')} with gamma {settings.gamma:g}, by {method}"
        ]
        if self._handed_over:
            lines.append(f"The scan hands over to CCG, since {self._handed_over}.")
        for product, problem in self.problems.items():
            if solution := self._solutions.get(problem.demand):
                steps = spelt(list(solution.bid), len(solution.bid))
                lines.append(f"{product}: offers {steps}, and is sure of {solution.profit:,.2f}")
        return lines

    def meet(self, products: list[Fields]) -> None:
        details = [parse_as(Product, product) for product in products]
        self.problems = {product.name: self._problem(product) for product in details}
        # The scan is quick, and to run it now lets `check` tell of a problem too large for it.
        if self._scans:
            self._scan(Patience(self.settings.time_limit_seconds))

    def offer(self, round_number: int, call: Fields) -> Fields:
        self._abandoned.clear()
        patience = Patience(self.settings.time_limit_seconds, self._abandoned.is_set)
        solutions, unsolved = dict(self._solutions), self._unsolved()
        hints = {}  # all of them first: a solver that overruns must leave no product without a bid
        for done, (product, problem) in enumerate(
            unsolved if self.settings.method != "ccg" else ()
        ):
            hints[product] = hint_for(problem, patience.share(len(unsolved) - done + 1))
        for done, (product, problem) in enumerate(unsolved):
            share = patience.share(len(unsolved) - done)
            solutions[problem.demand] = solution = by_ccg(problem, share, hints.get(product))
            if (doubt := caveat(solution)) and not patience.abandoned():
                sure = f"its bid is sure of {solution.profit:,.2f}"
                log.warning("%s: %s: %s. %s.", self.seat, product, sure, doubt)
        if not patience.abandoned():
            self._solutions = solutions
        return {
            "steps": {
                product: [step._asdict() for step in solutions[problem.demand].bid]
                for product, problem in self.problems.items()
            }
        }

    def abandon(self) -> None:
        self._abandoned.set()

    def worth(self, awards: list[Fields]) -> float:
        """It runs its cheapest units first."""
        costs = [(unit.cost, unit.max_quantity) for unit in self.settings.units]
        gain = sum(a["quantity"] * a["price"] - cost_of(costs, a["quantity"]) for a in awards)
        bids = ((p, self._solutions.get(p.demand)) for p in self.problems.values())
        return float(gain - sum(problem.bid_cost(found.bid) for problem, found in bids if found))

    def _problem(self, product: Product) -> Problem:
        settings, demand = self.settings, product.demand
        if demand is None:
            problem = f"needs a fixed demand, but that of {product.name!r} is in steps"
            raise self.origin.fault("kind", f"robust {problem}")
        estimate = settings.estimate
        rivals = rivals_around(estimate, settings.units, demand) if estimate else settings.rivals
        found = Problem(settings.units, rivals or [], settings.gamma, demand)
        if not found.is_covered():
            raise self.origin.fault(
                "estimate" if estimate else "rivals",
                f"the rivals may offer as little as {figure(float(found.least_supply()))} with "
                f"gamma {settings.gamma:g}, and so cannot cover the demand of {figure(demand)} in "
                f"{product.name!r}; add a dear rival, such as imports or the price cap",
            )
        return found

    def _unsolved(self) -> list[tuple[str, Problem]]:
        """A product for each demand."""
        firsts = {p.demand: (product, p) for product, p in reversed(self.problems.items())}
        return [pair for demand, pair in firsts.items() if demand not in self._solutions]

    def _scan(self, patience: Patience) -> None:
        self._handed_over = ""
        for product, problem in self._unsolved():
            try:
                self._solutions[problem.demand] = Scan(problem, patience).run()
            except TooLarge as reason:
                self._handed_over = f"in {product!r} {reason}"
                if self.settings.method == "scan":
                    remedy = "merge small rivals, lower gamma, or leave method out to allow CCG"
                    refusal = f"the scan gives up, since {self._handed_over}; {remedy}"
                    raise self.origin.fault("method", refusal) from None
                return

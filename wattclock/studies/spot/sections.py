"""The words and tables of a spot market's study."""

from collections.abc import Iterable, Iterator

from auctioneer.formats.exhibits import Exhibit
from scenarios.errors import counted, listed
from wattclock.reports import plots
from wattclock.reports.templates import Picture, Section
from wattclock.studies.spot import pictures
from wattclock.studies.spot.draws import Uncertainty
from wattclock.studies.spot.findings import Findings
from wattclock.sweeps.run import Run

FEW_IN_TAIL = 5
NOTABLE_SHARE = 0.01

LEAD = (
    "The same market, under the four kinds of conduct that Otero-Novas, Batlle, Alba, Meseguer and "
    "Barquín compare; and what each firm stands to earn when demand, water, fuel prices and "
    "outages are uncertain."
)
_CASES = (
    "In case 1, every unit takes prices on its own. In case 2, each firm that has a slope runs its "
    "units together, and holds output back to keep the price up. Case 3 adds the firms' fuel "
    "minimums to case 2. Case 4 adds their stranded costs instead: the contracts for a share of "
    "demand. Every other setting is as written."
)
_LACKS = (
    (0, 1, "Cases 1 and 2 are alike: no firm has a slope that matters."),
    (1, 2, "Cases 2 and 3 are alike: no firm has a fuel minimum that matters."),
    (1, 3, "Cases 2 and 4 are alike: no firm has a contract for a share of demand."),
)


def cases_section(found: Findings) -> Section:
    runs, currency = list(found.conducts.values()), found.case.currency
    sums = ["cost", "production_cost", *(f"profit_{seat}" for seat in found.seats)]
    unit, scale, form = _money(currency, (run.figures[key] or 0 for run in runs for key in sums))

    def row(title: str, key: str, form: str, scale: float = 1) -> list[str]:
        figures = (run.figures[key] for run in runs)
        return [title, *("unknown" if f is None else format(f / scale, form) for f in figures)]

    rows = [
        ["Ending", *(f"{run.status}, round {run.rounds}" for run in runs)],
        row(f"Mean price ({currency}/MWh)", "mean_price", ",.2f"),
        row("Cost to buyers", "cost", form, scale),
        row("Cost of production", "production_cost", form, scale),
        *(row(f"Profit of {seat}", f"profit_{seat}", form, scale) for seat in found.seats),
        *(row(f"Share of {seat}", f"share_{seat}", ".1%") for seat in found.seats),
        row("Forced output (MWh)", "forced_energy", ",.0f"),
        row("Demand unmet (MWh)", "demand_unmet", ",.0f"),
        row("Units at a loss", "units_at_a_loss", ".0f"),
    ]
    note = f"Sums are in {unit}. Profits include contracts and capacity payments."
    alike = [words for one, other, words in _LACKS if runs[one].figures == runs[other].figures]
    drawing = plots.as_data_url(pictures.prices_and_shares(found))
    return Section(
        "The four cases",
        [
            " ".join([_CASES, *alike, *_unsettled(runs, "case")]),
            Exhibit(["", *found.conducts], rows, note=note),
            Picture("Prices, and the largest firm's share, by period and case", drawing),
        ],
    )


def risk_section(found: Findings, doubt: Uncertainty) -> Section:
    risks = found.risks()
    unit, scale, form = _money(found.case.currency, (risk.mean for risk in risks))
    drawn = (
        f"The market as written is played in {counted(len(found.runs), 'scenario')}. Each scales "
        f"demand (standard deviation {doubt.demand_sd:.1%}), inflows ({doubt.inflow_sd:.1%}) and "
        f"the price of each fuel ({doubt.fuel_sd:.1%}). Each thermal unit is out in each period "
        f"with a chance of {doubt.outage_rate:.1%}. These spreads are assumptions, not estimates."
    )
    tail = f"{100 * (1 - found.level):.4g}%"
    table = Exhibit(
        [
            "Firm",
            "Mean",
            "SD",
            "Least",
            "Median",
            "Most",
            "Profit at risk",
            "Value at risk",
            "CVaR",
        ],
        [[risk.bidder, *(format(f / scale, form) for f in risk[2:])] for risk in risks],
        note=f"Profits, in {unit}. In the worst {tail} of scenarios, a firm earns its "
        "profit at risk or less. Value at risk is how far that is below the mean, and CVaR is the "
        "mean profit of those scenarios.",
    )
    drawing = plots.as_data_url(pictures.profit_histograms(found))
    picture = Picture("A histogram of each firm's profit", drawing)
    return Section("Risk", [" ".join([drawn, *caveats(found)]), table, picture])


def caveats(found: Findings) -> Iterator[str]:
    played = [run for run in found.runs if not run.failed]
    if failed := [run for run in found.runs if run.failed]:
        yield (
            f"{counted(len(failed), 'scenario')} failed, and the figures leave that out, so they "
            f"may understate the risk. The first: {failed[0].reason}."
        )
    yield from _unsettled(played, "scenario")
    if short := sum(bool(run.figures["demand_unmet"]) for run in played):
        yield f"Supply fell short in {counted(short, 'scenario')}, at the opening price."
    if forced := sum(_forced_share(run) > NOTABLE_SHARE for run in played):
        yield (
            f"Over {NOTABLE_SHARE:.0%} of output was forced in {counted(forced, 'scenario')}. "
            "Fixed costs do that, and so does a fuel that is drawn dearer than the opening price."
        )
    if (worst := len(played) * (1 - found.level)) < FEW_IN_TAIL - 1e-9:
        basis = counted(max(round(worst), 1), "scenario")
        yield f"The figures at risk rest on the worst {basis}; use --scenarios for firmer ones."
    if unknown := [seat for seat in found.seats if seat not in found.profits()]:
        yield f"The costs of {listed(unknown)} are unknown, and so are their profits."


def _forced_share(run: Run) -> float:
    forced, price, cost = (run.figures[key] or 0 for key in ("forced_energy", "mean_price", "cost"))
    return forced * price / cost if cost else 0


def _unsettled(runs: list[Run], noun: str) -> Iterator[str]:
    if count := sum(run.status != "closed" for run in runs):
        yield f"In {counted(count, noun)} the market did not converge, and its last round counts."


def _money(currency: str, amounts: Iterable[float]) -> tuple[str, float, str]:
    """A unit, its size, and a format."""
    large = max(map(abs, amounts)) >= 1e8
    return (f"{currency} million", 1e6, ",.1f") if large else (currency, 1, ",.0f")

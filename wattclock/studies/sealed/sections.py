"""A study's findings as a page: each figure, with its numbers and what they say."""

import numpy as np

from auctioneer.formats.exhibits import Exhibit
from protocol.sealed import Payment
from wattclock.reports import plots
from wattclock.reports.templates import Picture, Section
from wattclock.studies.sealed import pictures
from wattclock.studies.sealed.findings import MODELS, PAYMENTS, Finding, Findings

LEAST_NO_BID = 3e-4  # a rarer one leaves no digits in the cost that would break even


def lead(findings: Findings, unit: str) -> str:
    plan, market = findings.plan, findings.plan.market
    return (
        f"The spot price is normal, with a mean of {market.mean:,.2f} {unit} and a standard "
        f"deviation of {market.sd:,.2f}, and each bidder's signal is within "
        f"{100 * market.noise:g}% of it: the beliefs of seat {plan.seat}. All bid the equilibrium "
        f"of the {plan.model} model. Each figure is worked out exactly, by quadrature, and again "
        f"from {plan.trials:,} random auctions."
    )


def sections(findings: Findings, unit: str) -> list[Section]:
    with plots.styled():
        return [part(findings, unit) for part in (_bids, _reserves, _payments, _entry, _curse)]


def _bids(findings: Findings, unit: str) -> Section:
    text = (
        "At first price, a bidder asks for more than its estimate of the spot price. "
        "A reserve bends the curve down; past the dot, the bidder "
        "abstains. At second price, the bid is the same under every reserve that it does not "
        "abstain from."
    )
    picture = plots.as_data_url(pictures.bid_curves(findings, unit))
    return Section("Bid curves", [text, Picture("Bids by estimate, for each reserve", picture)])


def _reserves(findings: Findings, unit: str) -> Section:
    plan = findings.plan
    origin = "" if plan.no_bid_cost_given else " (an assumption: --no-bid-cost sets it)"
    text = (
        "A low reserve trims the bids, but risks an auction with none. That is taken to cost "
        f"{plan.no_bid_cost:,.2f} {unit}{origin}. If it costs more than the break-even figure, "
        "the reserve is dearer than having none."
    )
    picture = plots.as_data_url(pictures.prices_by_reserve(findings, unit))
    columns = ["Payment", "Reserve", "No bid", "Price if sold", "Expected price"]
    tables = [
        Exhibit(
            [*columns, "Monte Carlo", "Break-even cost"],
            [_reserve_row(findings, bidders, r, p) for p in PAYMENTS for r in plan.reserves],
            note=f"With {bidders} bidders, in {unit}. ± is one standard error.",
            text_columns=2,
        )
        for bidders in plan.bidders
    ]
    return Section(
        "The price by reserve", [text, Picture("The expected price by reserve", picture), *tables]
    )


def _reserve_row(
    findings: Findings, bidders: int, reserve: float | None, payment: Payment
) -> list[str]:
    finding = findings.of(bidders, reserve, payment)
    exact, unbound = finding.exact, findings.of(bidders, None, payment).exact
    break_even = "-"
    if exact.no_bid >= LEAST_NO_BID:
        cost = findings.plan.no_bid_cost + (unbound.price - exact.price) / exact.no_bid
        break_even = f"{cost:,.1f}"
    return [
        payment,
        pictures.reserve_name(reserve),
        f"{exact.no_bid:.3%}",
        _figure(exact.price_given_sale),
        *_side_by_side(finding, "price"),
        break_even,
    ]


def _payments(findings: Findings, unit: str) -> Section:
    gaps = [
        f"{_change(findings.of(n), findings.of(n, None, 'second'))} with {n} bidders"
        for n in findings.plan.bidders
    ]
    text = (
        f"With no reserve, the second price is on average {' and '.join(gaps)}. "
        "The picture shows how many random auctions it takes to see that."
    )
    picture = plots.as_data_url(pictures.running_means(findings, unit))
    return Section(
        "First against second price", [text, Picture("Mean prices, as auctions are drawn", picture)]
    )


def _entry(findings: Findings, unit: str) -> Section:
    few, many = findings.plan.bidders
    mean = np.array([findings.plan.market.mean])
    dear = [1 - findings.of(n).quadrature.chance_below(mean)[0] for n in (few, many)]
    text = (
        f"With {many} bidders instead of {few}, the first price is on average "
        f"{_change(findings.of(few), findings.of(many))}. The chance of paying more than the mean "
        f"spot price goes from {dear[0]:.0%} to {dear[1]:.0%}."
    )
    picture = plots.as_data_url(pictures.histograms(findings, unit))
    return Section(
        f"{few} against {many} bidders", [text, Picture("Histograms of the first price", picture)]
    )


def _curse(findings: Findings, unit: str) -> Section:
    bidders = findings.plan.bidders
    naive, wary = (findings.of(bidders[1], model=model) for model in MODELS)
    text = (
        "The winner is the bidder whose signal was lowest, so it has probably underestimated the "
        f"spot price. The paper's bidders ignore that: among {bidders[1]} of them, at first price, "
        f"the winner {_fares(naive)} {unit} on average. Common-value bidders allow for it, and "
        f"their winner {_fares(wary)}."
    )
    picture = plots.as_data_url(pictures.winners_profits(findings, unit))
    table = Exhibit(
        ["Model", "Bidders", "Payment", "Price", "Monte Carlo", "Winner's profit", "Monte Carlo"],
        [
            [
                design.model,
                str(design.bidders),
                design.payment,
                *_side_by_side(finding, "price"),
                *_side_by_side(finding, "profit_given_sale"),
            ]
            for design, finding in findings.by_design.items()
            if design.reserve is None
        ],
        note=f"With no reserve, in {unit}. The profit is the price less the true spot price.",
        text_columns=3,
    )
    return Section("The winner's curse", [text, Picture("The winner's profit", picture), table])


def _change(before: Finding, after: Finding) -> str:
    gap = round(after.exact.price - before.exact.price, 2)
    return f"{abs(gap):,.2f} {'higher' if gap > 0 else 'lower'}" if gap else "the same"


def _fares(finding: Finding) -> str:
    profit = finding.exact.profit_given_sale or 0.0
    return f"{'loses' if profit < 0 else 'earns'} {abs(profit):,.2f}"


def _side_by_side(finding: Finding, field: str) -> tuple[str, str]:
    sources = finding.exact, finding.sample.means, finding.sample.errors
    exact, mean, error = (_figure(getattr(source, field)) for source in sources)
    return exact, f"{mean} ± {error}"


def _figure(value: float | None) -> str:
    return "-" if value is None else f"{value:,.3f}"

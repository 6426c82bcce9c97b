"""A spot market's outcome, in tables."""

from collections.abc import Mapping

from auctioneer.formats.exhibits import Exhibit, Summary
from auctioneer.formats.spot.measures import at_a_loss, energy_of
from auctioneer.formats.spot.settings import SpotCase
from protocol.messages import Fields
from scenarios.errors import counted, listed
from scenarios.steps.amounts import figure

MOST_ACROSS = 8
MILLIONS_FROM = 1e8
UNKNOWN = "unknown"

_REASONS = {
    "closed": "no offer and no price changed",
    "cycle": "the offers went round in a cycle. It did not converge",
    "round_limit": "it reached its limit of rounds. It did not converge",
    "stopped": "the operator stopped it, before it converged",
}
_SUMS = ("revenue", "contract_payment", "capacity_payment", "cost", "profit")
_UNIT_SUMS = ("revenue", "capacity_payment", "cost", "profit")


def summarise(case: SpotCase, outcome: Fields, labels: Mapping[str, str]) -> Summary:
    if outcome["status"] == "cancelled":
        return Summary("the operator cancelled it, so nothing was awarded", [])
    exhibits = [
        _firms(case, outcome, labels),
        _prices(case, outcome, labels),
        _forced(outcome, labels),
        _losses(case, outcome, labels),
        _dispatch(case, outcome, labels),
    ]
    return Summary(_reason(case, outcome), exhibits)


def _reason(case: SpotCase, outcome: Fields) -> str:
    parts = [_REASONS[outcome["status"]]]
    if short := [name for name, shortage in outcome["shortages"].items() if shortage]:
        parts.append(f"Supply fell short in {listed(short)}")
    if forced := sum(firm["forced_energy"] for firm in outcome["firms"]):
        traded = energy_of(case, outcome["volumes"])
        share = f" ({forced / traded:.2%} of all)" if traded else ""
        parts.append(f"Forced output is {_mwh(forced)} MWh{share}")
    if losers := at_a_loss(outcome):
        parts.append(f"{counted(len(losers), 'unit')} ended at a loss")
    return ". ".join(parts)


def _firms(case: SpotCase, outcome: Fields, labels: Mapping[str, str]) -> Exhibit:
    firms = outcome["firms"]
    whole: Fields = {
        key: None if any(f[key] is None for f in firms) else sum(f[key] for f in firms)
        for key in ("energy", "share", *_SUMS)
    }
    large = any(abs(firm[key] or 0) >= MILLIONS_FROM for firm in firms for key in _SUMS)

    def money(amount: float | None) -> str:
        return f"{amount / 1e6:,.1f}" if large and amount is not None else _money(amount)

    rows = [
        [label, _mwh(firm["energy"]), f"{firm['share']:.1%}", *(money(firm[k]) for k in _SUMS)]
        for label, firm in [*((labels[f["bidder"]], f) for f in firms), ("All firms", whole)]
    ]
    unit = case.currency + " million" * large
    return Exhibit(
        ["Firm", "MWh", "Share", f"Revenue ({unit})", "Contracts", "Capacity", "Cost", "Profit"],
        rows,
        "Firms",
        f"All sums are in {unit}. Energy and revenue are net of pumping. Costs, and payments for "
        "contracts and capacity, are as each firm's books declare them.",
        has_total=True,
    )


def _prices(case: SpotCase, outcome: Fields, labels: Mapping[str, str]) -> Exhibit:
    sold = {(award["bidder"], award["product"]): award["quantity"] for award in outcome["awards"]}
    across = [seat.name for seat in case.seats if len(case.seats) <= MOST_ACROSS]
    rows = [
        [
            product.name,
            figure(product.hours),
            figure(outcome["prices"][product.name], 2),
            *(_mw(sold.get((seat, product.name), 0)) for seat in across),
            _mw(outcome["volumes"][product.name]),
            _mw(outcome["shortages"][product.name]),
        ]
        for product in case.products
    ]
    price = f"Price ({case.currency}/MWh)"
    columns = ["Product", "Hours", price, *(labels[s] for s in across), "Traded", "Shortage"]
    return Exhibit(columns, rows, "Final prices and dispatch", "In MW, net of pumping.")


def _forced(outcome: Fields, labels: Mapping[str, str]) -> Exhibit:
    units = [unit for unit in outcome["units"] if unit["forced"] or unit["below_minimum"]]
    rows = [
        [
            labels[unit["bidder"]],
            unit["unit"],
            listed(unit["forced"], 3) or "-",
            listed(unit["below_minimum"], 3) or "-",
            _mwh(unit["forced_energy"]),
        ]
        for unit in sorted(units, key=lambda unit: -unit["forced_energy"])
    ]
    note = (
        "Their owners withdrew these MW, and nobody replaced them. A unit may not be able to "
        "deliver them: it may be below its minimum, or short of water."
        if rows
        else "No output is forced, and no unit is known to be below its minimum."
    )
    columns = ["Firm", "Unit", "Forced in", "Below its minimum in", "Forced MWh"]
    return Exhibit(columns, rows, "Forced output", note, text_columns=4)


def _losses(case: SpotCase, outcome: Fields, labels: Mapping[str, str]) -> Exhibit:
    rows = [
        [
            labels[unit["bidder"]],
            unit["unit"],
            *(_money(unit[key]) for key in _UNIT_SUMS),
        ]
        for unit in sorted(at_a_loss(outcome), key=lambda unit: unit["profit"])
    ]
    note = (
        f"In {case.currency}, before the firm's contracts. Forced output can cause a loss, and so "
        "can a fuel minimum, a contract or a share target."
        if rows
        else "No unit whose costs are known ended at a loss."
    )
    columns = ["Firm", "Unit at a loss", "Revenue", "Capacity", "Cost", "Profit"]
    return Exhibit(columns, rows, "Units at a loss", note, text_columns=2)


def _dispatch(case: SpotCase, outcome: Fields, labels: Mapping[str, str]) -> Exhibit:
    across = [product.name for product in case.products if len(case.products) <= MOST_ACROSS]
    rows = [
        [
            labels[unit["bidder"]],
            unit["unit"],
            *(_mw(unit["output"].get(name, 0)) for name in across),
            _mwh(unit["energy"]),
            *(_money(unit[key]) for key in _UNIT_SUMS),
        ]
        for unit in outcome["units"]
    ]
    note = "Output is in MW." if across else "result.json has each unit's output in each product."
    columns = ["Firm", "Unit", *across, "MWh", "Revenue", "Capacity", "Cost", "Profit"]
    return Exhibit(columns, rows, "Dispatch by unit", note, text_columns=2)


def _money(amount: float | None) -> str:
    return UNKNOWN if amount is None else _mwh(amount)


def _mwh(amount: float) -> str:
    """Decimals only where they could be all that there is."""
    return figure(round(amount, 0 if abs(amount) >= 100 else 3))


def _mw(amount: float) -> str:
    return f"{amount:,.1f}" if abs(amount) >= 1 else figure(amount) if amount else "-"

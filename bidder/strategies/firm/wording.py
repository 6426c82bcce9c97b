"""What was understood from a firm's settings."""

from collections.abc import Iterator

from bidder.strategies.firm.settings import FirmSettings
from scenarios.errors import counted, listed
from scenarios.steps.amounts import added, figure


def describe(firm: FirmSettings) -> list[str]:
    conduct = (
        f"coordinated, expecting the price to fall by {firm.theta:g} for each further MW"
        if firm.theta
        else "whose units take prices"
    )
    return [f"firm, {conduct}", _fleet(firm), *_terms(firm)]


def dearer_than(opening_price: float, firm: FirmSettings) -> list[str]:
    if not (dear := [unit.name for unit in firm.units if unit.cost > opening_price]):
        return []
    return [
        f"the opening price, {figure(opening_price, 2)}, is below the cost of {listed(dear)}. What "
        "is sold of that in round 1 is forced, at a loss, until it is replaced; raise opening_price"
    ]


def _fleet(firm: FirmSettings) -> str:
    kinds: dict[str, list[float]] = {"thermal": [], "hydro": [], "pumping": []}
    for unit in firm.units:
        kinds["pumping" if unit.pump else "hydro" if unit.stores else "thermal"].append(
            unit.capacity
        )
    return "; ".join(
        f"{counted(len(sizes), f'{kind} unit')} of {figure(added(sizes))} MW"
        for kind, sizes in kinds.items()
        if sizes
    )


def _terms(firm: FirmSettings) -> Iterator[str]:
    if committed := sum(unit.commits for unit in firm.units):
        yield f"On/off states for {counted(committed, 'unit')}: {firm.commitment}"
    if firm.contracts:
        shares = [f"{one.share:.1%}" for one in firm.contracts if one.share is not None]
        stranded = f", with {listed(shares)} of demand for stranded costs" if shares else ""
        yield f"{counted(len(firm.contracts), 'contract')} for differences{stranded}"
    if firm.fuel_minimums:
        fuels = (f"{figure(mwh)} MWh from {fuel}" for fuel, mwh in firm.fuel_minimums.items())
        yield f"At least {listed(fuels)}"
    if firm.areas:
        yield f"Limits on output in {listed(area.name for area in firm.areas)}"
    if target := firm.market_share:
        yield f"Aims at {target.target:.1%} of demand; a MWh short costs it {target.penalty:g}"
    if payment := firm.capacity_payment:
        hours = payment.running_hours
        earned = f", in full after {figure(hours)} hours at full load" if hours else ""
        yield f"Is paid {payment.rate:g} an hour for each available MW{earned}"
    if firm.open_books:
        yield "Tells the auctioneer its costs, for the report; open_books = false keeps them"

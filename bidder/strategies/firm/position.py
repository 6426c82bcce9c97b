"""Reads where a firm stands from its call, and writes its next offer for the wire."""

from dataclasses import dataclass

import numpy as np

from bidder.strategies.firm.fleet import Fleet
from bidder.strategies.firm.horizon import Floats
from protocol.messages import Fields, WireError
from protocol.spot import Books, Contract, UnitBooks
from scenarios.settings import HIGHEST_PRICE


@dataclass(frozen=True)
class Position:
    """MW are by unit and step. A pump's count from its full load: not to pump is to sell."""

    prices: Floats
    decrement: float
    opening_price: float
    opens: bool
    final: bool
    accepted: Floats
    offered: Floats
    asked: Floats


def read_position(call: Fields, fleet: Fleet) -> Position:
    """Not through the call's model, which would cost as much as the firm's programme."""
    names, units = fleet.horizon.names, [unit.name for unit in fleet.units]
    try:
        none = {"price": call["opening_price"], "quantity": 0}
        previous = [call["previous"].get(unit, {}) for unit in units]
        steps = [[own.get(name, none) for name in names] for own in previous]
        accepted = [call["accepted"].get(unit, {}) for unit in units]
        return Position(
            np.array([call["prices"][name] for name in names], float),
            float(call["decrement"]),
            float(call["opening_price"]),
            not any(previous),
            bool(call["final"]),
            np.array([[own.get(name, 0) for name in names] for own in accepted], float),
            np.array([[step["quantity"] for step in own] for own in steps], float),
            np.array([[step["price"] for step in own] for own in steps], float),
        )
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        raise WireError("bad_message", f"it is not a spot market's call ({error!r:.100})") from None


def write_offer(quantities: Floats, position: Position, fleet: Fleet) -> Fields:
    """A unit that wants more than was accepted undercuts the market; any other keeps its price."""
    cut = np.maximum(np.round(position.prices - position.decrement, 6), -HIGHEST_PRICE)
    undercuts = (quantities > position.accepted) & (not position.opens)
    prices = np.where(undercuts, np.minimum(position.asked, cut), position.asked)
    offer: Fields = {
        "units": {
            unit.name: {
                # Whole numbers take a third of the bytes, and the link's rate is in bytes.
                name: {"price": p if p % 1 else int(p), "quantity": q if q % 1 else int(q)}
                for name, p, q in zip(fleet.horizon.names, asked, sizes, strict=True)
                if q
            }
            for unit, asked, sizes in zip(
                fleet.units, prices.tolist(), quantities.tolist(), strict=True
            )
        }
    }
    if loads := {unit.name: unit.pump for unit in fleet.units if unit.pump}:
        offer["loads"] = loads
    return offer


def write_books(fleet: Fleet, prices: Floats) -> Fields:
    costs = {"cost", "minimum", "no_load_cost", "start_cost", "starts_on"}
    units = {
        unit.name: UnitBooks(
            **unit.model_dump(include=costs), capacity_payment=payment, qualifying_mwh=mwh
        )
        for unit, payment, mwh in zip(fleet.units, *fleet.capacity_payments(), strict=True)
    }
    contracts = {
        name: Contract(quantity=round(float(mw), 6), price=round(float(money / mw), 9))
        for name, mw, money in zip(fleet.horizon.names, *fleet.contracted(prices), strict=True)
        if mw
    }
    return Books(units=units, contracts=contracts).model_dump(exclude_defaults=True)

"""The spot market, as a user's own function sees and answers it."""

from collections.abc import Mapping

from bidder.formats.base import Interpreter, Unreadable
from bidder.formats.day_ahead.interpreter import read_number
from protocol import spot as wire
from protocol.day_ahead import Step
from protocol.messages import Fields, Message, WireError, parse_as
from scenarios.errors import shown, suggest


class SpotCall(wire.Call):
    """A round of a spot market, as a user's function sees it."""

    round: int
    seat: str
    products: list[wire.Product]


class SpotInterpreter(Interpreter):
    def call(self, round_number: int, call: Fields) -> SpotCall:
        known = {"round": round_number, "seat": self.seat, "products": self.products}
        return parse_as(SpotCall, call | known)

    def offer(self, answer: object) -> Fields:
        """Steps by unit and product, or the wire's whole offer, which has them under `units`."""
        whole = self._table(answer)
        if "units" not in whole or any(map(_is_a_step, self._table(whole["units"]).values())):
            whole = {"units": whole}
        _require_known(whole, wire.Offer, "an offer")
        units = self._table(whole["units"])
        offer: Fields = {"units": {unit: self._steps(own) for unit, own in units.items()}}
        if loads := self._table(whole.get("loads", {})):
            offer["loads"] = {unit: _quantity(mw) for unit, mw in loads.items()}
        if whole.get("provisional"):
            offer["provisional"] = True
        if whole.get("books") is not None:
            offer["books"] = _books(whole["books"])
        return offer

    def _steps(self, steps: object) -> Fields:
        names, read = dict.fromkeys(product["name"] for product in self.products), {}
        for product, given in self._table(steps).items():
            if product not in names:
                hint = suggest(product, names)
                raise Unreadable(f"{shown(product)} is not on sale (unknown_product); {hint}")
            if not _is_a_step(given):
                raise self._misshapen(given)
            step = dict(given)
            price = read_number("price", step["price"])
            read[product] = {"price": price, "quantity": _quantity(step["quantity"])}
        return read

    def _table(self, part: object) -> Fields:
        if not isinstance(part, Mapping) or not all(isinstance(key, str) for key in part):
            raise self._misshapen(part)
        return {str(key): value for key, value in part.items()}

    def _misshapen(self, part: object) -> Unreadable:
        return Unreadable(
            f"returned {shown(part)}; return a step for each unit and product, like "
            f"{{'coal': {{{self.products[0]['name']!r}: {{'price': 50, 'quantity': 40}}}}}}"
        )


def _is_a_step(part: object) -> bool:
    if isinstance(part, Mapping):
        return part.keys() == Step.model_fields.keys() and not isinstance(part["price"], Mapping)
    return isinstance(part, Step)


def _quantity(value: object) -> float:
    """To the nearest kW, as the rules want it."""
    return round(read_number("quantity", value), 3)


def _books(books: Fields) -> Fields:
    try:
        read = parse_as(wire.Books, books)
    except WireError as error:
        raise Unreadable(str(error)) from None
    _require_known(books, wire.Books, "a firm's book")
    for costs in books["units"].values():
        _require_known(costs, wire.UnitBooks, "a unit's book")
    return read.model_dump(exclude_defaults=True)


def _require_known(fields: Fields, model: type[Message], what: str) -> None:
    """The wire would pass over a misspelt key in silence."""
    for key in fields.keys() - model.model_fields.keys():
        raise Unreadable(f"{what} has no {shown(key)}; {suggest(str(key), model.model_fields)}")

"""Gives a walk-in seat to whoever knows the join code."""

import asyncio
import hashlib
import math

from auctioneer.acts import Claim
from auctioneer.formats.base import Refusal
from auctioneer.house import House
from auctioneer.keys import Keys
from auctioneer.seats import same_secret
from scenarios.errors import InputError
from scenarios.settings import validate

WINDOW_SECONDS = 60.0
WRONG_CODES_PER_ADDRESS = 10
WRONG_CODES_IN_ALL = 300


class TooManyGuesses(Refusal):
    def __init__(self, seconds: float) -> None:
        self.seconds = math.ceil(seconds)
        super().__init__("slow_down", f"too many wrong codes; try again in {self.seconds} s")


class Door:
    def __init__(self, house: House, keys: Keys) -> None:
        self._house = house
        self._keys = keys
        self._wrong: list[tuple[float, str]] = []  # when, and from which address

    async def enter(self, code: str, nickname: str, ticket: str, address: str) -> str:
        """The seat, once the claim is on disk. The same `ticket` again gets the same seat."""
        self._check_code("".join(filter(str.isalnum, code)).upper(), address)
        auction = self._house.auction
        proceedings = auction.proceedings
        digest = hashlib.sha256(ticket.encode()).hexdigest()
        claim = next((c for c in proceedings.claims.values() if c.ticket == digest), None)
        if claim is None:
            if not (proceedings.door_open or auction.outcome):
                raise Refusal(
                    "door_shut", "the auction has started; ask the operator to let you in"
                )
            seat = next(iter(proceedings.vacant), "")
            try:
                claim = validate(
                    Claim, {"seat": seat, "nickname": nickname, "ticket": digest}, "join"
                )
            except InputError as error:
                raise Refusal("bad_nickname", str(error)) from None
            auction.claim(claim)
        await self._house.recorder.safe()
        return claim.seat

    def _check_code(self, code: str, address: str) -> None:
        # A class may share one address, so a guesser must not lock out those who scan the QR code.
        if same_secret(self._keys.join_pass, code):
            return
        now = asyncio.get_running_loop().time()
        self._wrong = [guess for guess in self._wrong if guess[0] > now - WINDOW_SECONDS]
        own = [guess for guess in self._wrong if guess[1] == address]
        for guesses, most in ((own, WRONG_CODES_PER_ADDRESS), (self._wrong, WRONG_CODES_IN_ALL)):
            if len(guesses) >= most:
                raise TooManyGuesses(guesses[0][0] + WINDOW_SECONDS - now)
        if not same_secret(self._keys.join_code, code):
            self._wrong.append((now, address))
            raise Refusal("bad_code", "that is not the join code")

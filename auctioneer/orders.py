"""Carries out the operator's acts, one at a time."""

import asyncio
from collections.abc import Callable, Mapping
from functools import partial

from auctioneer import acts
from auctioneer.auction import Auction
from auctioneer.formats.base import Refusal
from auctioneer.recorder import Recorder
from auctioneer.replay import rules_at
from auctioneer.rounds import Rounds
from auctioneer.seats import new_token
from protocol.messages import Fields
from scenarios.errors import RunError

SaveTokens = Callable[[Mapping[str, str]], None]


class Orders:
    def __init__(
        self, auction: Auction, recorder: Recorder, rounds: Rounds, save_tokens: SaveTokens
    ) -> None:
        self._auction = auction
        self._recorder = recorder
        self._rounds = rounds
        self._save_tokens = save_tokens
        self._turn = asyncio.Lock()

    async def carry_out(self, act: acts.Act) -> None:
        """Returns once the act is on disk. Raises `Refusal`."""
        auction, rewound = self._auction, None
        async with self._turn:
            auction.check(act)
            if isinstance(act, acts.Rewind):
                voided = frozenset(auction.proceedings.voided)
                rewound = await self._recorder.consult(
                    partial(rules_at, charter=auction.charter, number=act.to, voided=voided)
                )
            elif isinstance(act, acts.NewToken | acts.Vacate):
                self._change_token(act.seat)
            auction.act(act, rewound, await self._decision(act))
            self._rounds.follow(act)
        await self._recorder.safe()

    async def _decision(self, act: acts.Act) -> Fields | None:
        """Off the loop, where the act needs a solver. The open round waits for it."""
        if not (solve := self._auction.solving(act)):
            return None
        async with self._rounds.standstill:
            self._auction.check(act)  # a round may have closed meanwhile
            return await asyncio.get_running_loop().run_in_executor(None, solve)

    def _change_token(self, seat: str) -> None:
        # Before the entry: a journal must never say that a token which still works was withdrawn.
        seats, token = self._rounds.seats, new_token()
        try:
            self._save_tokens({**seats.tokens, seat: token})
        except RunError as error:
            raise Refusal("not_saved", f"{error}. The old token still holds") from None
        seats.change_token(seat, token)

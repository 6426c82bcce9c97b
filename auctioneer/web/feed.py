"""Keeps one console or projector up to date."""

import asyncio
import itertools

from auctioneer.house import House
from auctioneer.web.views import PublicView
from protocol.links import Link
from protocol.messages import Fields, Message

LOOK_SECONDS = 0.1
LOOKS_PER_HEARTBEAT = 30


class View(Message):
    type: str = "view"
    seconds_left: float | None
    changes: Fields  # to the view as it was last sent


async def feed(house: House, view: PublicView, link: Link) -> None:
    """Returns once the close has been sent."""
    auction, rounds = house.auction, house.rounds
    shown: Fields = {}
    shown_stage, shown_deadline = None, None
    for look in itertools.count():
        if rounds.announced or not (auction.round or auction.outcome):
            state, deadline = view.now(), rounds.countdown.deadline
            stage = auction.round, auction.proceedings.acts_taken, bool(auction.outcome)
            if stage != shown_stage:
                state |= await view.past()
            changes = {key: part for key, part in state.items() if shown.get(key, ...) != part}
            if changes or deadline != shown_deadline or not look % LOOKS_PER_HEARTBEAT:
                await house.recorder.safe()
                link.send(View(seconds_left=rounds.countdown.seconds_left, changes=changes))
            shown, shown_stage, shown_deadline = shown | changes, stage, deadline
            if state["closed"]:
                return
        await asyncio.sleep(LOOK_SECONDS)

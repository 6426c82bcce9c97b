import asyncio

from bidder.turn import Turn
from protocol.messages import Accepted, Refused, Round


async def test_a_late_answer_to_an_earlier_bid_is_not_taken_for_the_latest():
    news = Round(round=1, seconds_left=60, must_bid=True, call={}, standing=None, seq=None)
    sent = []
    turn = Turn(news, sent.append, lambda bid: None)
    first, second = (asyncio.create_task(turn.submit({"lots": lots})) for lots in (5, 500))
    await first
    turn.hear_answer(Accepted(round=1, seq=sent[0].seq))
    refusal = Refused(round=1, seq=sent[1].seq, code="over_eligibility", message="too many")
    turn.hear_answer(refusal)
    assert await second == refusal
    assert turn.standing != {"lots": 500}

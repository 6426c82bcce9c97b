from hypothesis import given
from hypothesis import strategies as st

from wattclock.sweeps.backlog import Backlog


def filled(count):
    backlog = Backlog()
    for number in range(count):
        backlog.add(number)
    return backlog


def test_one_worker_goes_in_order():
    backlog = filled(5)
    assert [backlog.take("a") for _ in range(5)] == [0, 1, 2, 3, 4]


def test_each_worker_keeps_to_its_stretch_and_then_halves_another():
    backlog = filled(12)
    assert [backlog.take(worker) for worker in "abbbbbbbaa"] == [0, 6, 7, 8, 9, 10, 11, 3, 1, 2]


@given(st.lists(st.sampled_from("+++abc"), max_size=60))
def test_everything_is_dealt_once(moves):
    backlog, added, dealt = Backlog(), 0, []
    for move in moves:
        if move == "+":
            backlog.add(added)
            added += 1
        elif len(dealt) < added:
            dealt.append(backlog.take(move))
    dealt += [backlog.take("a") for _ in range(added - len(dealt))]
    assert sorted(dealt) == list(range(added))

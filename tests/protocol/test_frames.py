import contextlib

import msgpack
import pytest
from hypothesis import given
from hypothesis import strategies as st

from protocol import frames, limits
from protocol.links.address import Address
from protocol.messages import FROM_BIDDER, WireError, parse

VALUES = st.recursive(
    st.none()
    | st.booleans()
    | st.integers(-(2**63), 2**64 - 1)
    | st.floats(allow_nan=False)
    | st.text(),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.text(), inner, max_size=4),
    max_leaves=8,
)
MESSAGES = st.dictionaries(st.text(), VALUES, max_size=4)


def read(pieces, limit=limits.FRAME_BYTES):
    reader = frames.FrameReader(limit)
    for piece in pieces:
        reader.feed(piece)
        while (payload := reader.next_payload()) is not None:
            yield frames.decode(payload)


def test_the_bytes_of_a_frame():
    assert frames.encode({"type": "ping"}) == b"\x00\x00\x00\x0b\x81\xa4type\xa4ping"


@given(st.lists(MESSAGES, max_size=4), st.integers(1, 40))
def test_messages_survive_any_splitting(messages, size):
    stream = b"".join(map(frames.encode, messages))
    assert list(read(stream[at : at + size] for at in range(0, len(stream), size))) == messages


@given(MESSAGES, st.data())
def test_a_damaged_frame_gives_a_map_or_a_wire_error(message, data):
    stream = bytearray(frames.encode(message))
    for _ in range(3):
        stream[data.draw(st.integers(3, len(stream) - 1))] = data.draw(st.integers(0, 255))
    with contextlib.suppress(WireError):
        assert all(isinstance(fields, dict) for fields in read([stream]))


@given(
    st.sampled_from(list(FROM_BIDDER)),
    st.dictionaries(
        st.sampled_from(["round", "offer", "seq", "version", "bidder", "token"]), VALUES
    ),
)
def test_any_fields_give_a_message_or_a_wire_error(kind, fields):
    with contextlib.suppress(WireError):
        assert parse({"type": kind, **fields}, FROM_BIDDER).type == kind


def test_the_size_limit_acts_on_the_header_alone():
    assert list(read([(100).to_bytes(4, "big")], limit=100)) == []
    with pytest.raises(WireError) as error:
        list(read([(101).to_bytes(4, "big")], limit=100))
    assert error.value.code == "too_large"


def nested(depth):
    return b"\x81\xa1a" * (depth - 1) + b"\x80"


def test_nesting_up_to_the_limit_is_read():
    assert "a" in frames.decode(nested(limits.FRAME_DEPTH))


@pytest.mark.parametrize(
    ("payload", "code"),
    [
        pytest.param(b"", "bad_message", id="empty"),
        pytest.param(b"\xc1", "bad_message", id="reserved byte"),
        pytest.param(b"\x90", "bad_message", id="list"),
        pytest.param(b"\x80\x80", "bad_message", id="two maps"),
        pytest.param(b"\x81\x01\x01", "bad_message", id="number as key"),
        pytest.param(b"\x81\xa1\xff\x01", "bad_message", id="not UTF-8"),
        pytest.param(b"\x81\xa1a\xdd\xff\xff\xff\xff", "bad_message", id="vast list promised"),
        pytest.param(nested(limits.FRAME_DEPTH + 1), "bad_message", id="deep"),
        pytest.param(nested(100_000), "bad_message", id="very deep"),
        pytest.param(msgpack.packb({"a": [[0] * 1000] * 400}), "too_large", id="many values"),
    ],
)
def test_bad_payloads(payload, code):
    with pytest.raises(WireError) as error:
        frames.decode(payload)
    assert error.value.code == code


def test_addresses():
    assert Address.parse(" TLS://Desk.example:9/ ") == Address("tls", "desk.example", 9)
    assert str(Address.parse("tcp://[::1]")) == "tcp://[::1]:7004"
    for bad in ("localhost:7004", "http://a:1", "tcp://", "tcp://a:0", "tcp://a:x", "tcp://a..b"):
        with pytest.raises(ValueError, match="tcp://HOST:PORT"):
            Address.parse(bad)

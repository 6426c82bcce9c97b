"""Frames: a 4-byte big-endian length, then one msgpack map. No I/O happens here."""

import json
from typing import Any

import msgpack

from protocol import limits
from protocol.messages import Fields, WireError

HEADER_BYTES = 4
_OPENS_NO_CONTAINER = bytes({*range(256)} - {*range(0x80, 0xA0), *range(0xDC, 0xE0)})


def pack(fields: Fields) -> bytes:
    """A message within the fields is packed as its own fields."""
    # Packer's default buffer is 256 KiB, which costs more to allocate than a message to pack.
    payload: bytes = msgpack.packb(fields, default=vars, buf_size=512)
    return payload


def encode(fields: Fields) -> bytes:
    payload = pack(fields)
    return len(payload).to_bytes(HEADER_BYTES, "big") + payload


class FrameReader:
    """Cuts a stream of bytes into payloads, however it was split on the way."""

    def __init__(self, limit_bytes: int) -> None:
        self.limit_bytes = limit_bytes
        self._buffer = bytearray()

    @property
    def buffered_bytes(self) -> int:
        return len(self._buffer)

    def feed(self, data: bytes | memoryview) -> None:
        self._buffer += data

    def next_payload(self) -> bytearray | None:
        """The next whole payload, or None until it has arrived."""
        if len(self._buffer) < HEADER_BYTES:
            return None
        size = int.from_bytes(self._buffer[:HEADER_BYTES], "big")
        if size > self.limit_bytes:
            raise WireError(
                "too_large", f"a frame of {size} bytes is over the limit of {self.limit_bytes}"
            )
        end = HEADER_BYTES + size
        if len(self._buffer) < end:
            return None
        payload = self._buffer[HEADER_BYTES:end]
        del self._buffer[:end]
        return payload


def decode(payload: bytes | bytearray, most_values: int = limits.FRAME_VALUES) -> Fields:
    # A value takes at least a byte, and a container one of a few: most frames need no more checks.
    long = len(payload) > most_values
    nested = long or len(payload.translate(None, _OPENS_NO_CONTAINER)) > limits.FRAME_DEPTH
    longest = min(len(payload), most_values, limits.FRAME_LIST_ITEMS)
    try:
        if nested and len(payload) <= limits.FRAME_VALUES:
            # A dry run, as the real one makes room for every list that is merely promised.
            skimmer = msgpack.Unpacker(read_size=len(payload))
            skimmer.feed(payload)
            skimmer.skip()
        hooks = _counting_hooks(most_values) if long else {}
        fields = msgpack.unpackb(payload, max_array_len=longest, max_map_len=longest, **hooks)
    except (ValueError, TypeError, msgpack.UnpackException) as error:
        reason = "nested too deeply" if isinstance(error, msgpack.StackError) else str(error)[:100]
        raise WireError(
            "bad_message", f"not one msgpack map with text keys ({reason or 'malformed'})"
        ) from None
    if not isinstance(fields, dict):
        raise WireError("bad_message", "a frame must hold a msgpack map")
    if nested and nests_deeper(fields, limits.FRAME_DEPTH):
        raise WireError("bad_message", f"a frame nests at most {limits.FRAME_DEPTH} deep")
    return fields


def decode_json(text: str | bytes, most_values: int) -> Fields:
    """By way of msgpack, so that every link takes the same values, within the same limits."""
    try:
        fields = json.loads(text, parse_int=_integer)
        payload = msgpack.packb(fields) if isinstance(fields, dict) else None
    except (ValueError, RecursionError):
        payload = None
    if payload is None:
        raise WireError("bad_message", "a message must be one JSON object, of valid Unicode")
    return decode(payload, most_values)


def _integer(digits: str) -> int | float:
    """JavaScript writes a large float as its digits, and msgpack's integers end at 64 bits."""
    return int(digits) if len(digits) <= 20 and abs(int(digits)) < 2**63 else float(digits)


def _counting_hooks(most_values: int) -> Fields:
    values = 0

    def count(items: list[Any]) -> list[Any]:
        nonlocal values
        values += len(items)
        if values > most_values:
            raise WireError("too_large", f"a frame holds at most {most_values} values")
        return items

    # Pairs, since a map that repeats one key would otherwise count as one value.
    return {"list_hook": count, "object_pairs_hook": lambda pairs: dict(count(pairs))}


def nests_deeper(fields: Fields, depth: int) -> bool:
    level: list[Any] = [fields]
    for _ in range(depth):
        level = [
            child
            for parent in level
            for child in (parent.values() if isinstance(parent, dict) else parent)
            if isinstance(child, dict | list)
        ]
    return bool(level)

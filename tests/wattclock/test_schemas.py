"""The published schemas, and a bidder in another language."""

import functools
import json
import os
import subprocess
import tomllib
from pathlib import Path

import jsonschema
import playwright
import pytest

import wattclock
from scenarios.seat_tokens import read_tokens
from tests.cases import AWARDS
from tests.processes import Operator

ROOT = Path(__file__).parents[2]
NODE = Path(playwright.__file__).parent / "driver" / ("node.exe" if os.name == "nt" else "node")


def published(name):
    return json.loads((ROOT / f"docs/schemas/{name}.schema.json").read_text())


@functools.cache
def validator(name):
    kind = jsonschema.validators.validator_for(schema := published(name))
    kind.check_schema(schema)
    return kind(schema)


def keys_in(schema):
    """What a schema says, apart from how this version of pydantic spells it."""
    parts = {"": schema, **schema.get("$defs", {})}
    return {name: sorted(part.get("properties", {})) for name, part in parts.items()}


def test_the_published_schemas_are_those_of_the_models(tmp_path):
    for path in wattclock.schemas(tmp_path):
        assert keys_in(json.loads(path.read_text())) == keys_in(
            published(path.name.split(".")[0])
        ), "run `make schemas`"


def test_the_examples_fit_their_schemas_and_a_misspelt_key_does_not():
    for path in (ROOT / "scenarios/examples").rglob("*.toml"):
        name = "bidder" if path.parent.name == "bidders" else path.stem
        validator(name).validate(tomllib.loads(path.read_text("utf-8")))
    for name, data in [
        ("bidder", {"version": 1, "name": "x", "strategy": {"kind": "random", "sead": 1}}),
        ("from-bidder", {"round": 1, "offer": {}}),
        ("clock-offer", {"quantities": {"A": -1}}),
        ("sealed-offer", {"price": "61.50"}),
    ]:
        with pytest.raises(jsonschema.ValidationError):
            validator(name).validate(data)
    table = {"kind": "wsc", "spot": "spot.csv", "units": [{"name": "u", "generation": "g.csv"}]}
    validator("bidder").validate({"version": 1, "name": "x", "strategy": table})


def test_a_javascript_bidder_plays_and_what_is_said_fits_the_schemas(start, dial, case, out):
    server = start("serve", case, "--out", out, "--port", 0)
    south = dial(server.listening_on(), "south")
    command = [
        NODE,
        ROOT / "examples/bidder.mjs",
        Operator(out).base.replace("http", "ws"),
        "north",
        "40",
    ]
    environment = {**os.environ, "WATTCLOCK_TOKEN": read_tokens(out / "seats.csv")["north"]}
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE) as north:
        try:
            while (message := south.hear())["type"] != "closed":
                validator("from-auctioneer").validate(message)
                if message["type"] == "round":
                    validator("clock-call").validate(message["call"])
                    offer = {"quantities": {"A": 50 if message["round"] < 4 else 15}}
                    south.say(type="bid", round=message["round"], offer=offer)
            validator("from-auctioneer").validate(message)
            assert json.loads(north.communicate(timeout=30)[0].splitlines()[-1]) == AWARDS[:1]
        finally:
            north.kill()

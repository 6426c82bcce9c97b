"""JSON Schemas of the messages and of the case's files, generated from the models."""

import functools
import json
import operator
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from pydantic import BaseModel, TypeAdapter, create_model
from pydantic.json_schema import GenerateJsonSchema

from auctioneer.formats import FORMATS
from bidder.strategies import STRATEGIES, BidderFile
from protocol.messages import FROM_AUCTIONEER, FROM_BIDDER
from scenarios.files import AnyPath, make_folder, replace_file
from scenarios.hydrothermal.system import PowerSystem


class _Plain(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def schemas(out: AnyPath) -> list[Path]:
    """Writes a `NAME.schema.json` for each kind of message and of TOML file. Returns the paths."""
    strategies = (kind.settings_model for kind in STRATEGIES.values())
    bidder = create_model("BidderFile", __base__=BidderFile, strategy=(_any_of(strategies), ...))
    models = {
        "from-bidder": _any_of(FROM_BIDDER.values()),
        "from-auctioneer": _any_of(FROM_AUCTIONEER.values()),
        "auction": _any_of(entry.case_model for entry in FORMATS.values()),
        "bidder": bidder,
        "system": PowerSystem,
    }
    for name, entry in FORMATS.items():
        models |= {f"{name}-{part}": model for part, model in entry.wire_models.items()}
    make_folder(Path(out))
    paths = [Path(out, f"{name}.schema.json") for name in models]
    for path, model in zip(paths, models.values(), strict=True):
        schema = TypeAdapter(model).json_schema(schema_generator=_Plain)
        for definition in schema.get("$defs", {}).values():
            if "const" in definition.get("properties", {}).get("type", {}):
                # The models fill it in, but on the wire it must be there.
                definition["required"] = ["type", *definition.get("required", [])]
        text = json.dumps({"$schema": _Plain.schema_dialect, **schema}, indent=1)
        replace_file(path, [text, "\n"])
    return paths


def _any_of(models: Iterable[type[BaseModel]]) -> Any:
    return functools.reduce(operator.or_, models)  # type: ignore[arg-type,unused-ignore]

"""What `import wattclock` and the command line offer today, as plain data."""

import dataclasses
import inspect

import typer

import wattclock
from wattclock.cli import app


def api():
    return {name: _parts(getattr(wattclock, name)) for name in sorted(wattclock.__all__)}


def commands():
    return {name: _flags(command) for name, command in typer.main.get_command(app).commands.items()}


def _parts(thing):
    if inspect.isfunction(thing):
        return _arguments(thing)
    own = {name for name, part in vars(thing).items() if inspect.isfunction(part)}
    parts = {name: "method" for name in sorted(own) if not name.startswith("_")}
    if dataclasses.is_dataclass(thing):
        return parts | _arguments(thing)
    return parts | dict.fromkeys(getattr(thing, "model_fields", ()), "field")


def _arguments(function):
    found = {}
    for place, argument in enumerate(inspect.signature(function).parameters.values(), 1):
        if argument.kind is argument.VAR_KEYWORD:
            found["**"] = "further keywords"
        else:
            way = "keyword" if argument.kind is argument.KEYWORD_ONLY else f"place {place}"
            needed = argument.default is argument.empty
            found[argument.name] = f"{way}, {'required' if needed else repr(argument.default)}"
    return found


def _flags(command):
    found = {}
    for part in command.params:
        is_option = part.opts[0].startswith("-")
        name = part.opts[0] if is_option else f"argument {sum(k[0] != '-' for k in found) + 1}"
        many = "repeatable, " if part.multiple or part.nargs == -1 else ""
        found[name] = many + ("required" if part.required else repr(part.default))
    return found

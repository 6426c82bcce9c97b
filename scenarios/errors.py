"""The two ways in which a job fails, and the wording that their messages share."""

import difflib
import json
import os
import re
import shlex
import sys
from collections.abc import Iterable


class InputError(Exception):
    """Bad input. The message says where, what is wrong, and what would be right."""


class Doubt(InputError):
    """A file can be read in several ways, and an option would settle which."""

    def __init__(self, problem: str, key: str, *choices: str) -> None:
        self._problem, self._key, self._choices = problem, key, choices
        values = " or ".join(json.dumps(choice, ensure_ascii=False) for choice in choices)
        super().__init__(f"{problem}, as in {{ file = ..., {key} = {values} }}")

    def with_flag(self) -> str:
        """As the command line spells the option."""
        values = " or ".join(map(for_shell, self._choices))
        return f"{self._problem}, as in --{self._key.replace('_', '-')} {values}"


class RunError(Exception):
    """The input was good, but the job failed while it ran."""


def suggest(word: str, known: Iterable[str]) -> str:
    """The nearest of the `known` words as a question, or else a list of them."""
    choices = list(known)
    by_folded = {choice.casefold(): choice for choice in choices}
    nearest = difflib.get_close_matches(word[:100].casefold(), by_folded, n=1)
    if nearest:
        return f"did you mean {by_folded[nearest[0]]!r}?"
    return f"choose from {listed(choices, most=12)}" if choices else "there is none to choose from"


def listed(names: Iterable[str], most: int = 5) -> str:
    every = list(names)
    rest = f" and {len(every) - most:,} more" if len(every) > most else ""
    return ", ".join(every[:most]) + rest


def shown(value: object) -> str:
    """A user's value, short enough for a message."""
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def for_shell(argument: str | os.PathLike[str]) -> str:
    """As the user would type it. Windows' cmd knows no single quotes."""
    text = os.fspath(argument)
    if sys.platform == "win32":
        return text if re.fullmatch(r"[\w.:\\/-]+", text) else f'"{text}"'
    return shlex.quote(text)

"""What the words above a column mean, in English, Portuguese and Spanish."""

import re
import unicodedata
from collections.abc import Sequence

_WORDS = {
    "month": "month months mes meses date data fecha period periodo stage estagio etapa datainicio",
    "year": "year ano anio",
    "scenario": (
        "scenario scenarios scen scn cenario cenarios escenario escenarios serie series seq "
        "sequence simulation simulacao simulacion sim path sample scenarioid"
    ),
    "block": "block blck patamar pat bloco bloque",
    "agent": (
        "agent agente plant usina central submarket submercado subsystem subsistema region regiao "
        "zone zona area"
    ),
    "probability": "prob probability probabilidade probabilidad weight peso",
    "calendar": "hours horas days dias",
    "summary": (
        "mean average avg media promedio total totals sum soma suma min minimum minimo max maximum "
        "maximo median mediana std stdev stddev sd dpadrao desvio desviopadrao desviacion "
        "totalgeral grandtotal mediaanual"
    ),
}
_MEANINGS = {word: meaning for meaning, words in _WORDS.items() for word in words.split()}
_PERCENTILE = re.compile(r"p\d\d?")


def folded(text: str) -> str:
    """In small letters, with no accents."""
    if not text.isascii():
        text = "".join(
            c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)
        )
    return text.casefold().strip()


def meaning(title: str) -> str | None:
    """A unit in brackets does not count."""
    if title[-1:].isdigit():  # as most are
        return None
    return _MEANINGS.get(re.sub(r"[(\[].*|[\W_]", "", folded(title)))


def summaries(labels: Sequence[str]) -> set[int]:
    """Which are statistics of the others. P5 and P95 are, unless all scenarios are named so."""
    percentiles = {n for n, label in enumerate(labels) if _PERCENTILE.fullmatch(label.lower())}
    named_so = sum(bool(re.fullmatch(r"[pP]\d+", label)) for label in labels) if percentiles else 0
    found = {n for n, label in enumerate(labels) if meaning(label) in ("summary", "calendar")}
    if named_so < len(labels) - len(found) and not any(label.lower() == "p2" for label in labels):
        found |= percentiles
    return (
        found
        if len(found) < len(labels)
        else {n for n in found if meaning(labels[n]) == "calendar"}
    )


def stem(label: str) -> str:
    """What numbered labels have in common."""
    return label.rstrip("0123456789") if label[-1:].isdigit() else f"{label}\0"

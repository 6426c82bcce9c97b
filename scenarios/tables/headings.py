"""What the words above a column mean, in English, Portuguese and Spanish."""

import re
import unicodedata
from collections.abc import Sequence

_WORDS = {
    "month": (
        "month months mes meses date data fecha period periodo stage estagio etapa datainicio "
        "datafim inicio fim fin start end startdate enddate anomes mesano yearmonth mesreferencia"
    ),
    "week": "week semana",
    "year": "year ano anio",
    "scenario": (
        "scenario scenarios scen scn cenario cenarios escenario escenarios serie series seq "
        "sequence simulation simulacao simulacion sim path sample scenarioid"
    ),
    "block": "block blck patamar pat ipat bloco bloque",
    "agent": (
        "agent agente plant usina central submarket submercado subsystem subsistema region regiao "
        "zone zona area"
    ),
    "probability": "prob probability probabilidade probabilidad weight peso",
    "calendar": "hours horas days dias horasmes duration duracao duracion duracaopatamar",
    "remark": "note notes nota notas remark remarks comment comments obs observacao observacoes",
    "summary": (
        "mean average avg media promedio total totals sum soma suma min minimum minimo max maximum "
        "maximo median mediana std stdev stddev sd dpadrao desvio desviopadrao desviacion "
        "totalgeral grandtotal mediaanual subtotal count expectedvalue valoresperado var cvar "
        "percentile percentil quantile quantil standarddeviation variance variancia varianza"
    ),
}
_MEANINGS = {word: meaning for meaning, words in _WORDS.items() for word in words.split()}
PROBABILITIES = (
    "a table has no place for probabilities; move them to the bidder file's `probabilities`"
)
_FILLERS = {"id", "cod", "codigo", "n", "no", "num", "numero", "number", "nom", "nome", "name"}
_FILLERS |= {"de", "do", "da", "del", "of"}
_SUBMARKETS = {"sudeste", "sudeste/centro-oeste", "se/co", "seco", "se", "sul", "s"}
_SUBMARKETS |= {"nordeste", "ne", "norte", "n", "sin"}
_PERCENTILE = re.compile(r"p\d\d?|\d\d?([.,]\d)? ?%")
_NUMBERED_STATISTIC = re.compile(
    r"(?i)(cvar|percentile?|quantile?)[ _]?[\d.,]+|var ?9[059]|.* \d{4}"
)
_NO_SCENARIOS = ("summary", "calendar", "remark", "month", "year")


def folded(text: str) -> str:
    """In small letters, with no accents."""
    if not text.isascii():
        text = "".join(
            c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)
        )
    return text.casefold().strip()


def meaning(title: str) -> str | None:
    """A unit in brackets does not count. A statistic is known by its first word."""
    numbered = title[-1:].isdigit()  # as most are
    if numbered and not _NUMBERED_STATISTIC.fullmatch(title):
        return None
    parted = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", re.sub(r"[(\[].*", "", title[:200]))
    words = [word for word in re.findall(r"[^\W\d_]+", folded(parted)) if word not in _FILLERS]
    if not numbered and (whole := _MEANINGS.get("".join(words))):
        return whole
    return "summary" if words and _MEANINGS.get(words[0]) == "summary" else None


def summaries(labels: Sequence[str]) -> set[int]:
    """Which are statistics of the others. P5 and P95 are, unless all scenarios are named so."""
    percentiles = {n for n, label in enumerate(labels) if _PERCENTILE.fullmatch(label.lower())}
    named_so = (
        sum(bool(re.fullmatch(r"[pP]\d+|.*%", label)) for label in labels) if percentiles else 0
    )
    found = {n for n, label in enumerate(labels) if meaning(label) in _NO_SCENARIOS}
    if named_so < len(labels) - len(found) and not any(label.lower() == "p2" for label in labels):
        found |= percentiles
    return (
        found
        if len(found) < len(labels)
        else {n for n in found if meaning(labels[n]) == "calendar"}
    )


def are_submarkets(labels: Sequence[str]) -> bool:
    """Brazil's, which published tables of prices lay side by side as if they were scenarios."""
    return len(labels) > 1 and all(folded(label) in _SUBMARKETS for label in labels)


def stem(label: str) -> str:
    """What numbered labels have in common."""
    return label.rstrip("0123456789") if label[-1:].isdigit() else f"{label}\0"

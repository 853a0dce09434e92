"""A row's label reduced to the words that carry its meaning."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from coclib.accounts.reading.vocabulary.titles import without_units

NUMBERING = re.compile(
    r"^(?:\(?(?:[a-h]|\d{1,2}|[ivx]{1,4})(?:[-. ]?(?:bis|ter|\d{1,2}|[ivx]{1,4}\b))*"
    r"(?:[).:]+|\s*[-–]\s|\s+[-–])\s*|[ivx]{1,4}-(?=[a-z])|(?:[ivx]{2,4}|[a-e]\.?[ivx\d.]+)\s+|\d[\d./-]*\s*[-–·:]?\s+(?!%)"
    r"|[-+=*•·>±/\s]+|\([-+=/±]+\)\s*|(?:less|add|plus|meno):?\s+)+"
)
BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
# What brackets may hold without changing what the row is: "(loss)", "(Note 5)", "(A - B)".
HARMLESS = re.compile(
    r"(?:(?:net |accumulated |net\b)?(?:loss(?:es)?|perdit[ae]|perte|p[eé]rdidas?|verlust|profit|income"
    r"|earnings|deficit|deficiency|benefit|expenses?|credit"
    r"|charge|provision|recovery|liabilities|utile"
    r"|used(?: in| for)?|provided(?: by)?|from|for|outflow"
    r"|total|gaap|reported|consolidated|restated)?[/, ]*)+"
    r"|(?:see )?not[ae]s? .*|[-+±=/*.,\s\d]*|(?:(?:[a-h]|[ivx]+|[a-e]?\d+|bis|à|to)\b[-+±=/.,\s]*)+"
    r"|(?:somme )?[a-z]{1,2}(?: ?[-+à] ?[a-z]{1,2})+"
    r"|(?:net of|less|including|includes|exclusive of|excluding|amortized cost)\b.*[\d$].*"
    r"|exclusive of .*|.*shown separately.*|net of .*|.*par value.*|in|of|di|mil|cf|is|bs"
)
ALLOWANCE = re.compile(r",? (?:net of|less) (?:an? )?(?:allowance|accumulated|reserve|unamorti).*")
TRAILING = re.compile(r"(?:\s*[-–,]?\s*\bnot[ae]s? \d[\d(). a-z]{0,8}|\s+\d|\*+)$")
TOTAL = {"total", "totals", "totale", "totali", "tot", "subtotal", "summe", "gesamt", "totaal"}
TOTAL |= {"suma", "totales"}
FILLERS = {
    "the",
    "of",
    "for",
    "and",
    "to",
    "on",
    "s",
    "a",
    "e",
    "ed",
    "di",
    "d",
    "l",
    "del",
    "dell",
}
FILLERS |= {
    "della",
    "delle",
    "dei",
    "degli",
    "per",
    "il",
    "de",
    "du",
    "des",
    "la",
    "le",
    "les",
    "et",
}
FILLERS |= {"y", "por", "las", "los", "sobre", "und", "der", "or", "ou", "o"}
LOSSES = {
    "loss": "profit", "losses": "profit", "deficit": "equity", "deficiency": "equity",
    "perdita": "utile", "perdite": "utili", "jahresfehlbetrag": "jahresuberschuss",
    "fehlbetrag": "jahresuberschuss", "verlustvortrag": "gewinnvortrag", "perte": "benefice",
    "perdida": "resultado", "perdidas": "resultado",
}  # fmt: skip
SYNONYMS = {
    word: first
    for first, *others in map(
        str.split,
        [
            "profit profits income earnings earning result results surplus",
            "resultado resultados ganancia ganancias utilidad utilidades beneficio beneficios",
            "neto neta netos netas",
            "bruto bruta",
            "operativo operativa operacion operacional",
            "impuestos impuesto",
            "revenue revenues sales sale turnover",
            "shareholders shareholder stockholders stockholder shareowners owners owner members",
            "tax taxes taxation",
            "amortization amortisation amort",
            "including incl",
            "inventory inventories",
            "liabilities liability",
        ],
    )
    for word in others
}


@dataclass(frozen=True)
class Words:
    text: str  # lower case and without accents, fillers or "total"
    total: bool = False
    loss: bool = False  # it names a loss and no profit, so its figures may lack their minus sign
    asides: tuple[str, ...] = ()  # brackets that may change the meaning

    @property
    def joined(self) -> str:
        return self.text.replace(" ", "")

    @property
    def bag(self) -> tuple[str, ...]:
        return tuple(sorted(word.removesuffix("s") for word in self.text.split()))


@lru_cache(maxsize=20_000)
def words_of(label: str) -> Words:
    """
    >>> words_of("21) Utile (perdita) dell'esercizio").text, words_of("TotalSales (Note 3)")
    ('utile esercizio', Words(text='revenue', total=True, loss=False, asides=()))
    """
    text = unicodedata.normalize("NFKC", label[:300])
    text = re.sub(r"^(IS|BS|CF|PL)_", "", text)
    if " " not in BRACKETS.sub("", text).strip():
        text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", text)
    text = re.sub(
        r"^(totale?) [a-h]\) ", r"\1 ", " ".join(text.casefold().replace("_", " ").split())
    )
    text = without_units(NUMBERING.sub("", text))
    asides = [aside.strip(" ,=") for aside in BRACKETS.findall(text)]
    names_profit = re.search(
        r"profit|income|earnings|equity|liabilit|util[ei]|gewinn|bersch|b.n.fice|ganancia|resultado|utilidad",
        text,
    )
    text = TRAILING.sub("", ALLOWANCE.sub("", BRACKETS.sub(" ", text)).strip())
    text = re.sub(r"\b(share|stock) holder", r"\1holder", text)
    text = re.sub(r"\bd ?& ?a\b", "depreciation amortization", text)
    text = unicodedata.normalize("NFKD", text.replace("%", " percent ").replace("&", " and "))
    found = re.findall(r"[^\W_]+", "".join(c for c in text if not unicodedata.combining(c)))
    is_loss = any(word in LOSSES for word in found) and not names_profit
    kept: list[str] = []
    for word in found:
        word = SYNONYMS.get(word, word)
        if word in LOSSES and "accumulated" not in found and "retained" not in found:
            word = LOSSES[word]
        if word not in FILLERS and word not in TOTAL and kept[-1:] != [word]:
            kept.append(word)
    return Words(
        " ".join(kept),
        total=any(word in TOTAL for word in found),
        loss=is_loss,
        asides=tuple(aside for aside in asides if not HARMLESS.fullmatch(aside)),
    )

"""What titles and headings say: the scale, the currency, and which statement follows."""

import re

CODES = "eur|usd|gbp|chf|jpy|cad|aud|sek|nok|dkk|pln|inr"
MONEY = rf"(?:us\$|[$€£]|\b(?:euros?|{CODES})(?=\b|k|m|000))"
SCALES = {
    scale: re.compile(
        rf"(?<![a-z])(?:in )?(?:{plural})\b(?: (?:of|di) (?:euros?|dollars|{CODES}))?"
        rf"|(?:\bin |\(|{MONEY} ?)(?:{word})\b|{MONEY} ?(?:{short})\b|\b(?:{short}) ?(?:[$€£]|(?:{CODES})\b)"
        rf"|\((?:{short})\){more}"
    )
    for scale, plural, word, short, more in [
        (1e9, "billions|miliardi", "billion", "bn|mld", ""),
        (1e6, "millions|milioni", "million", "m|mm|mn|mln|mio", ""),
        (
            1e3,
            "thousands|migliaia",
            "thousand",
            "k|ths|mgl",
            rf"|(?:\bin |\(|{MONEY} ?/?|(?<!\d)['’])['’]?000(?:['’]?s)?(?![\d,.'’])|^000s$",
        ),
    ]
}
ABOUT_SHARES = re.compile(
    r"(?:shares?|share data|share amounts|azioni)[a-z ,]{0,30}? in (?:thousands|millions|migliaia)"
    r"(?!, except)|^(?:\w+ ){0,4}shares\b[^,$€]{0,40}$"
)
SECTIONS = {
    "notes": r"\((?:details?|tables?|parenthetical|policies)\b|changes in equity"
    r"|statements? of (?:\w+ )?(?:stock|share)holders",
    "balance": r"balance.?sheet|financial position|stato patrimoniale|^(?:current )?assets:?$|^attivo",
    "income": r"income.?statement|statements? of (?:operations|income|earnings)|profit (?:and|or|&) loss"
    r"|conto economico",
    "cash_flow": r"cash.?flows?|rendiconto finanziario|operating activities|working capital:$",
    "secondary": r"comprehensive income",
}


def scales_in(text: str) -> set[float]:
    """The multipliers that a text declares for amounts of money.

    >>> scales_in("USD ($) shares in Millions, $ in Thousands"), scales_in("a 5 million loan")
    ({1000.0}, set())
    """
    text = ABOUT_SHARES.sub("", text[:300].casefold())
    return {scale for scale, pattern in SCALES.items() if pattern.search(text)}


def without_units(text: str) -> str:
    """Lower-case text, less any words about scale and currency."""
    for pattern in SCALES.values():
        text = pattern.sub(lambda found: "(" * ("(" in found[0]) + ")" * (")" in found[0]), text)
    return re.sub(rf"(?:\bin )?{MONEY}", "", text)


def currency_in(text: str) -> str:
    found = re.search(rf"\b(?:{CODES})\b|\beuros?\b|[€£]", text[:300].casefold())
    return {"€": "EUR", "£": "GBP"}.get(found[0], found[0][:3].upper()) if found else ""


def section_in(text: str) -> str:
    text = text[:300].casefold()
    return next((name for name, pattern in SECTIONS.items() if re.search(pattern, text)), "")

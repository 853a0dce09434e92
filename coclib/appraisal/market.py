"""Look up a country or an industry as a person would name it, in the shipped tables or the user's."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import pandas as pd
from rapidfuzz import fuzz, process, utils

from coclib._checks import InputError
from coclib._files.text import key
from coclib.credit.ratings import notch
from coclib.equity.bottom_up import shrink_beta
from coclib.tables import load

REPLACEABLE = [
    "countries",
    "coverage_ratings",
    "exchange_rates",
    "industry_figures",
    "industry_names",
    "private_premiums",
    "regions",
    "risk_free_rates",
    "size_betas",
    "size_premiums",
    "score_ratings",
    "sector_roce",
]
ALL = "all"  # the key of all industries outside finance


@dataclass(frozen=True)
class Country:
    name: str
    region: str
    currency: str
    rating: str
    premium: float
    tax: float | None


@dataclass(frozen=True)
class Industry:
    """The listed firms of one industry in one region."""

    key: str
    name: str
    sector: str
    is_financial: bool
    region: str  # in words
    firms: int
    beta: float
    overall_beta: float  # of all industries in the region
    debt_to_equity: float
    correlation: float
    equity_volatility: float
    sales_to_capital: float
    ev_to_ebitda: float

    @property
    def shrunk_beta(self) -> float:
        return shrink_beta(self.beta, towards=self.overall_beta, firms=self.firms)

    @property
    def asset_volatility(self) -> float:
        return self.equity_volatility / (1 + self.debt_to_equity)


class Market:
    """The published figures. ``own`` replaces whole tables, by name."""

    def __init__(self, own: Mapping[str, pd.DataFrame]) -> None:
        self.own = dict(own)
        self.tables = {name: own[name] if name in own else load(name) for name in REPLACEABLE}
        self._countries = self._rows("countries")
        self._industries = self._rows("industry_names")
        figures = self.tables["industry_figures"]
        self._figures = dict(zip(zip(figures.index, figures["region"]), figures.to_dict("records")))
        self._regions, self._bonds = self._rows("regions"), self._rows("risk_free_rates")
        self._per_euro = self.tables["exchange_rates"]["per_euro"].to_dict()
        self._country_names = _aliases(self._countries, "code")
        self._industry_names = _aliases(self._industries, "name")
        rated = (row for row in self._countries.values() if isinstance(row["rating"], str))
        self._spreads = {row["rating"]: row["default_spread"] for row in rated}
        self.mature_premium = float(self.tables["countries"]["premium"].min())

    def _rows(self, name: str) -> dict[Any, dict[Any, Any]]:
        return self.tables[name].to_dict("index")

    def origin(self, table: str) -> tuple[str, str]:
        """A table's source and date."""
        attrs = self.tables[table].attrs
        return attrs.get("source", "Your own table"), attrs.get("date", "")

    @property
    def country_names(self) -> list[str]:
        return sorted(self._countries)

    @property
    def industry_names(self) -> dict[str, str]:
        """Each industry's name by its key, in alphabetical order of the names."""
        return dict(
            sorted(((k, row["name"]) for k, row in self._industries.items()), key=lambda p: p[1])
        )

    def country(self, text: object) -> Country:
        name = _find("country", text, self._country_names)
        row = self._countries[name]
        rating = row["rating"]
        if not isinstance(
            rating, str
        ):  # unrated: that of the rated countries with the nearest spread
            rating = min(self._spreads, key=lambda r: abs(self._spreads[r] - row["default_spread"]))
        tax = None if math.isnan(row["tax"]) else row["tax"]
        return Country(name, row["region"], row["currency"], rating, row["premium"], tax)

    def industry_key(self, text: object) -> str:
        return _find("industry", text, self._industry_names)

    def industry(self, text: object, region: str) -> Industry:
        name = self.industry_key(text)
        about, own = self._industries[name], self._figures_of(name, region)
        overall = self._figures_of(ALL, region)
        priced = overall if math.isnan(own["ev_to_ebitda"]) else own
        return Industry(
            key=name,
            name=about["name"],
            sector=about["sector"],
            is_financial=bool(about["financial"]),
            region=self._regions[region]["name"],
            firms=int(own["firms"]),
            beta=own["unlevered_beta"],
            overall_beta=overall["unlevered_beta"],
            debt_to_equity=own["debt_to_equity"],
            correlation=own["correlation"],
            equity_volatility=own["equity_volatility"],
            sales_to_capital=own["sales_to_capital"],
            ev_to_ebitda=priced["ev_to_ebitda"],
        )

    def _figures_of(self, name: str, region: str) -> dict[Any, Any]:
        if (name, region) not in self._figures or region not in self._regions:
            raise InputError(f"The tables have no figures for {name!r} in the region {region!r}.")
        return self._figures[name, region]

    def home_of(self, currency: str) -> str:
        """The country to assume when only the currency is known."""
        usual = {
            "EUR": "Italy",
            "USD": "United States",
            "GBP": "United Kingdom",
            "CHF": "Switzerland",
        }
        users = [name for name, row in self._countries.items() if row["currency"] == currency]
        return usual.get(currency) or min(
            users or ["Italy"], key=lambda name: self.country(name).premium
        )

    def risk_free(self, currency: str) -> tuple[float, str, str] | None:
        """The rate, the bond that it comes from, and the date."""
        if (bond := self._bonds.get(currency)) is None:
            return None
        source = f"Ten-year {bond['bond']}"
        if bond["default_spread"]:
            source += f": {bond['yield']:.2%}, less its default spread"
        return round(bond["yield"] - bond["default_spread"], 6), source, bond["observed"]

    def euro_rate(self, currency: str) -> float | None:
        return 1 / self._per_euro[currency] if currency in self._per_euro else None

    def default_spread(self, sovereign: str) -> float:
        """The default spread of the countries with this rating, or with the nearest one."""
        nearest = min(self._spreads, key=lambda rating: abs(notch(rating) - notch(sovereign)))
        return float(self._spreads[nearest])


@cache
def shipped() -> Market:
    return Market({})


def _aliases(rows: dict[Any, dict[Any, Any]], column: str) -> dict[str, str]:
    """Every way to name each row. Its own name beats another row's other name."""
    others = {
        a: name
        for name, row in rows.items()
        if isinstance(row["also"], str)
        for a in row["also"].split(";")
    }
    second = {row[column]: name for name, row in rows.items() if isinstance(row[column], str)}
    return others | second | {name: name for name in rows}


def _find(what: str, text: object, aliases: dict[str, str]) -> str:
    """A name is taken if it is exact but for case, punctuation and plurals. A near one is only offered."""
    if not isinstance(text, str):
        raise InputError(f"{what}={text!r}: expected its name.")
    if text in aliases:
        return aliases[text]
    for spell in (key, _stems):
        if found := [
            name for alias, name in aliases.items() if spell(alias) == spell(text) and spell(text)
        ]:
            return found[-1]
    near = process.extract(
        text, list(aliases), scorer=fuzz.WRatio, processor=utils.default_process, limit=20
    )
    likely = [aliases[alias] for alias, score, _ in near if score >= 70 and len(alias) > 3]
    hint = f"Did you mean {_one_of(list(dict.fromkeys(likely))[:4])}? " if likely else ""
    raise InputError(
        f"{what}={text!r} is not known. {hint}`coclib report --list {what}` lists them all."
    )


def _stems(text: str) -> str:
    words = [word for word in utils.default_process(text).split() if word not in ("and", "the")]
    return " ".join(sorted(word.removesuffix("s") if len(word) > 3 else word for word in words))


def _one_of(names: Iterable[str]) -> str:
    *others, last = map(repr, names)
    return f"{', '.join(others)} or {last}" if others else last

"""What the user assumes, where each figure comes from, and the TOML file that holds them."""

import json
import math
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from inspect import cleandoc
from os import PathLike
from pathlib import Path
from textwrap import fill, indent
from typing import Any

import pandas as pd

from coclib import _checks as check
from coclib._checks import InputError
from coclib._files.grid import clean
from coclib._files.text import check_format, decode, from_toml, read_bytes
from coclib.accounts import Statements
from coclib.appraisal.conflicts import refuse_conflicts
from coclib.appraisal.inputs import KEYS, Inputs
from coclib.appraisal.market import Market, shipped
from coclib.appraisal.own_work import OwnPeers
from coclib.report.own import market_tables
from coclib.report.own.peers import read_peers
from coclib.report.own.plan import Row, plan_for, read_rows
from coclib.report.own.typed_table import frame_as_grid

FILES = ("plan", "peers", "tables")  # a TOML file names them from its own folder
FORMAT = 1
Tables = str | PathLike[str] | Mapping[str, pd.DataFrame] | None


@dataclass(frozen=True)
class Loaded:
    """The tables that the assumptions name, read and checked once."""

    market: Market
    plan: list[Row] | None
    peers: OwnPeers | None


class Assumptions:
    """Your own assumptions for `make_report`. Give only those that you want to change.

    Any that you leave out is looked up in the published tables, or worked out from the accounts, and
    the report says where it came from. Rates are yearly decimals: 4% is 0.04. Amounts are in whole
    units of the currency. Lecture 13 teaches the market's inputs, Lectures 14 to 16 the others, and
    Lecture 17 uses them all.

    Parameters
    ----------
    sources
        A dict that says where your figures come from, such as ``{"tax": "Statutory, 2026"}``. The
        report prints it.
    tables
        Your own market tables, in place of the published ones: a folder of CSV files, or a dict of
        DataFrames by name.
    **values
        Any of the assumptions below, by name.

    Examples
    --------
    >>> Assumptions(country="DE", industry="restaurants")
    Assumptions(country='Germany', industry='restaurants')
    >>> Assumptions(tax=25)
    Traceback (most recent call last):
    coclib._checks.InputError: tax=25: rates are decimals; did you mean 0.25?
    """

    def __init__(
        self,
        /,
        *,
        sources: Mapping[str, object] | None = None,
        tables: Tables = None,
        **values: Any,
    ) -> None:
        for key in values:
            _known(key)
        self.values = {k: KEYS[k].kind.valid(k, v) for k, v in values.items() if v is not None}
        self.sources = _sources(sources, self.values)
        self.tables, market = _market(tables)
        if "country" in self.values:
            self.values["country"] = market.country(self.values["country"]).name
        if "industry" in self.values:
            self.values["industry"] = market.industry_key(self.values["industry"])
        if self.values.get("anchor", "standard") != "standard" and not self.values.get(
            "anchor_reason"
        ):
            raise InputError("Another anchor needs its anchor_reason, which the report prints.")
        pay = [self.values[name] for name in ("owner_pay", "market_pay") if name in self.values]
        if len(pay) == 1 and pay[0]:
            raise InputError("Give owner_pay and market_pay together; either may be 0.")
        for name in ("plan", "peers"):
            if isinstance(self.values.get(name), str | PathLike):
                self.values[name] = Path(self.values[name]).expanduser().resolve()
        self.loaded = Loaded(
            market,
            read_rows(self.values["plan"]) if "plan" in self.values else None,
            read_peers(self.values["peers"]) if "peers" in self.values else None,
        )

    def to_toml(self) -> str:
        """These assumptions as the text of a file that `read_assumptions` can read.

        It lists every assumption with its meaning. Those that you have not set start with #. See
        docs/your-firm.md.

        Examples
        --------
        >>> "tax = 0.25" in Assumptions(tax=0.25).to_toml()
        True
        """
        lines = [
            "# Assumptions for `coclib report`. Rates are decimals: 4% is 0.04.",
            "# To set a key, remove its #. One that is not set is looked up or worked out for the firm.",
            "# country, industry: see `coclib report --list country` and `--list industry`",
            *(
                f"# {name}: {', '.join(key.kind.options)}"
                for name, key in KEYS.items()
                if key.kind.options
            ),
            f"format = {FORMAT}",
            "",
        ]
        labels = {name: key.label for name, key in KEYS.items()}
        values = dict(self.values)
        if isinstance(self.tables, Path):
            values["tables"] = self.tables
        for name, label in (labels | {"tables": "A folder of your own market tables"}).items():
            setting = f"{name} = {_toml(values[name])}" if name in values else f"# {name} ="
            lines.append(f"{setting:<31} # {label}")
        lines += ["", "[sources]", '# risk_free = "Ten-year government bond, with the date"']
        lines += [f"{name} = {_toml(text)}" for name, text in self.sources.items()]
        return "\n".join(lines) + "\n"

    def __repr__(self) -> str:
        shown = {
            k: "..." if isinstance(v, pd.DataFrame) else repr(v) for k, v in self.values.items()
        }
        return f"Assumptions({', '.join(f'{name}={text}' for name, text in shown.items())})"


def _with_every_assumption(docstring: str) -> str:
    """Put the declared assumptions at the end of the parameters, where `Assumptions?` shows them."""
    entries = (f"{name}\n{indent(fill(key.help, 92), '    ')}\n" for name, key in KEYS.items())
    return cleandoc(docstring).replace("\nExamples\n", f"{''.join(entries)}\nExamples\n")


Assumptions.__doc__ = _with_every_assumption(Assumptions.__doc__ or "")


def inputs_for(firm: Statements, assumptions: Assumptions) -> Inputs:
    """Every assumption for one firm: those that the user gave, and defaults for the rest."""
    loaded = assumptions.loaded
    given = {name: value for name, value in assumptions.values.items() if name not in FILES}
    inputs = Inputs(firm, loaded.market, given, assumptions.sources)
    if loaded.plan:
        inputs = inputs.but(plan=plan_for(loaded.plan, firm, inputs.currency))
    if loaded.peers:
        inputs = inputs.but(peers=loaded.peers)
    refuse_conflicts(inputs)
    return inputs


def overruled(
    old: Assumptions, values: dict[str, Any], sources: dict[str, str], tables: Tables = None
) -> Assumptions:
    """A copy with these in place of its own. A value that is replaced loses its old source."""
    kept = {name: text for name, text in old.sources.items() if name not in values}
    return Assumptions(sources=kept | sources, tables=tables or old.tables, **old.values | values)


def _toml(value: Any) -> str:
    if isinstance(value, pd.DataFrame | Mapping):  # a table is written out, column by column
        columns = zip(*frame_as_grid(value, "table").raw.values())
        pairs = (
            f"{_toml(str(name))} = [{', '.join(_toml(clean(cell)) for cell in cells)}]"
            for name, *cells in columns
        )
        return f"{{{', '.join(pairs)}}}"
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    text = json.dumps(str(value) if isinstance(value, Path | date) else value, ensure_ascii=False)
    return text.replace("\x7f", "\\u007f")


def _known(key: str) -> None:
    if key not in KEYS:
        hint = check.did_you_mean(key, KEYS) or f" The keys are {', '.join(KEYS)}."
        raise InputError(f"{key!r} is not an assumption.{hint}")


def _sources(sources: Mapping[str, object] | None, values: dict[str, Any]) -> dict[str, str]:
    if not isinstance(sources, Mapping | None):
        raise InputError('sources: expected a text for each key, such as tax = "Statutory, 2026".')
    for key, text in (sources or {}).items():
        _known(key)
        if isinstance(text, int | float) or key not in values:
            raise InputError(
                f"{key} stands under [sources]. Its value belongs above that heading, and only "
                "the text of its source below."
            )
    return {key: str(text) for key, text in (sources or {}).items()}


def _market(tables: Tables) -> tuple[Tables, Market]:
    if tables is None:
        return None, shipped()
    if isinstance(tables, Mapping):
        own = market_tables.checked(tables)
        return own, Market(own)
    if not isinstance(tables, str | PathLike):
        raise InputError("tables: expected a folder, or a dict of DataFrames by name.")
    folder = Path(tables).expanduser().resolve()
    return folder, Market(market_tables.read_tables(folder))


def read_assumptions(path: str | PathLike[str]) -> Assumptions:
    """Read `Assumptions` from a text file in the TOML format, with lines such as ``tax = 0.25``.

    The command ``coclib report --write-assumptions FILE`` writes one to start from. A plan,
    comparables or tables that it names are looked for from the file's own folder. See
    docs/library.md, and docs/your-firm.md for what to set.

    Parameters
    ----------
    path
        The file's name.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "firm.toml")
    ...     _ = path.write_text("tax = 0.25")
    ...     read_assumptions(path)
    Assumptions(tax=0.25)
    """
    path = Path(path).expanduser()
    return parse_assumptions(path.name, decode(path.name, read_bytes(path), []), path.parent)


def parse_assumptions(name: str, text: str, folder: Path = Path()) -> Assumptions:
    """The files that it names are looked for in ``folder``."""
    try:
        values = from_toml(text)
        check_format(values.pop("format", FORMAT), FORMAT)
        for key in FILES:
            if isinstance(values.get(key), str):
                values[key] = folder / Path(values[key]).expanduser()
        return Assumptions(**values)
    except tomllib.TOMLDecodeError as error:
        hint = 'Write lines such as tax = 0.25 or industry = "machinery".'
        raise InputError(f"{name}: {error}. {hint}") from None
    except InputError as error:
        raise InputError(f"{name}: {error}") from None

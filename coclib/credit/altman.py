"""Altman's scores: weighted sums of a few ratios, with a zone for each range of the sum."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from coclib import _checks as check
from coclib import _labels as labels
from coclib._checks import InputError
from coclib._display import ShowsWorking, Table, cell
from coclib.accounts.formulas import evaluate
from coclib.accounts.statements import Statements
from coclib.tables import load

RATIOS = {
    "working_capital": (
        "Working capital / assets",
        "(current_assets - current_liabilities) / total_assets",
    ),
    "retained_earnings": ("Retained earnings / assets", "retained_earnings / total_assets"),
    "ebit": ("EBIT / assets", "ebit / total_assets"),
    "market_equity": ("Market equity / liabilities", "market_equity / total_liabilities"),
    "book_equity": ("Book equity / liabilities", "equity / total_liabilities"),
    "sales": ("Revenue / assets", "revenue / total_assets"),
    "current_ratio": ("Current ratio", "current_assets / current_liabilities"),
    "liabilities": ("Liabilities / assets", "total_liabilities / total_assets"),
}
MODELS = load("altman_models").to_dict("index")
# A ratio above its limit here was probably typed in percent, or as an amount.
LARGEST = {"working_capital": 1, "retained_earnings": 2, "ebit": 2, "sales": 20, "liabilities": 10}
LARGEST |= {"book_equity": 150, "market_equity": 150}


@dataclass(frozen=True, repr=False)
class AltmanScore(ShowsWorking):
    """The result of `altman_score` or `altman_from_ratios`, with a row for each year or firm.

    Attributes
    ----------
    model
        The name of the model.
    score
        The scores.
    zone
        For each score, "distress", "grey" or "safe".
    ratios
        A column for each ratio that the model uses.
    contributions
        Each ratio times its weight. With the model's constant, they add up to the score.
    reasons
        For each year that has no score, the reason.
    """

    model: str
    score: pd.Series
    zone: pd.Series
    ratios: pd.DataFrame
    contributions: pd.DataFrame
    reasons: dict[int, str]

    def _working(self) -> Table:
        last, weights = self.score.last_valid_index() or 0, MODELS[self.model]
        rows = [
            [
                RATIOS[str(name)][0],
                cell(x, ".3f"),
                f"{weights[name]:g}",
                cell(x * weights[name], ".2f"),
            ]
            for name, x in self.ratios.loc[last].items()
        ]
        if weights["constant"]:
            rows += [["Constant", "", "", f"{weights['constant']:.2f}"]]
        rows += [[f"Score: {self.zone[last]} zone", "", "", cell(self.score[last], ".2f")]]
        title = f"Altman, {self.model.replace('_', '-')} model"
        if self.score.index.name:
            title += f", {last}"
        elif len(self.score) > 1:
            title += f", last of {len(self.score)} rows"
        return Table(["", "Ratio", "Weight", "Contribution"], rows, title)


def altman_score(statements: Statements, model: str = "private") -> AltmanScore:
    """Altman's score for each year of a firm's accounts: a measure of how far it is from failure.

        "public"             Z   = 1.2 X1 + 1.4 X2 + 3.3 X3 + 0.6 X4 + 0.999 X5
        "private"            Z'  = 0.717 X1 + 0.847 X2 + 3.107 X3 + 0.420 X4 + 0.998 X5
        "non_manufacturing"  Z'' = 6.56 X1 + 3.26 X2 + 6.72 X3 + 1.05 X4
        "emerging_market"    Z'' + 3.25
        "two_factor"         -0.3877 - 1.0736 * current ratio
                             + 0.0579 * liabilities / assets

    X1 is current assets less current liabilities, X2 retained earnings, X3 EBIT and X5 revenue,
    each over total assets. X4 is equity over all liabilities: at market value for "public", and
    otherwise at book value. A high score is safe, except in the two-factor model. The weights and
    the zones are in the table "altman_models". Taught in Lecture 05.

    Parameters
    ----------
    statements
        The firm's accounts. A year that lacks an item gets NaN (not a number) and a reason. If
        every year does, that is an error.
    model
        One of the five names above.

    Returns
    -------
    AltmanScore
        It has each year's ``score`` and ``zone``, and the ``ratios`` behind them.

    Examples
    --------
    >>> import pandas as pd
    >>> from coclib.accounts import Statements
    >>> figures = dict(total_assets=1000, current_assets=400, current_liabilities=200,
    ...                equity=500, retained_earnings=100, revenue=1000, ebit=100)
    >>> found = altman_score(Statements(pd.DataFrame(figures, index=[2024])))
    >>> round(found.score.item(), 2), found.zone.item()
    (1.96, 'grey')
    """
    names, rows, reasons = list(_weights(model)), {}, {}
    for year in statements.years:
        try:
            rows[year] = [evaluate(RATIOS[name][1], statements.need, year) for name in names]
        except InputError as error:
            reasons[year] = str(error)
    if not rows:
        raise InputError(f"No Altman score: {reasons[statements.years[-1]]}")
    years = pd.Index(statements.years, name="year")
    values = [rows.get(year, [np.nan] * len(names)) for year in years]
    return _score(model, pd.DataFrame(values, index=years, columns=names), reasons)


def altman_from_ratios(model: str = "private", **ratios: ArrayLike) -> AltmanScore:
    """Altman's score from ratios that you have already worked out.

        Z' = 0.717 * working_capital + 0.847 * retained_earnings + 3.107 * ebit
             + 0.420 * book_equity + 0.998 * sales

    That is the "private" model. `altman_score` gives the equations of the others. Taught in
    Lecture 05.

    Parameters
    ----------
    model
        "public", "private", "non_manufacturing", "emerging_market" or "two_factor".
    **ratios
        Each by its name, as a decimal, or as a list with one for each firm. Over total assets:
        working_capital, retained_earnings, ebit, sales and liabilities. Over all liabilities:
        book_equity and market_equity. Current assets over current liabilities: current_ratio. Those
        that the model does not use are ignored. A firm with a missing ratio gets NaN (not a
        number).

    Returns
    -------
    AltmanScore
        It has each firm's ``score`` and ``zone``.

    Examples
    --------
    >>> tentex = altman_from_ratios(working_capital=0.38, retained_earnings=0.14, ebit=0.21,
    ...                             book_equity=2.59, sales=1.08)
    >>> round(tentex.score.item(), 2), tentex.zone.item()
    (3.21, 'safe')
    """
    names = list(_weights(model))
    for name in ratios:
        check.choice("ratio", name, RATIOS)
    if absent := [name for name in names if name not in ratios]:
        raise InputError(f"The {model} model also needs {', '.join(absent)}.")
    given = labels.matched(**{name: ratios[name] for name in names})
    try:
        columns = np.broadcast_arrays(*(np.asarray(ratio, dtype=float).ravel() for ratio in given))
    except (TypeError, ValueError):
        raise InputError(
            "The ratios must be numbers, or arrays of numbers of one length."
        ) from None
    values = np.column_stack(columns)
    index = next(
        (r.index for r in given if isinstance(r, pd.Series) and len(r) == len(values)), None
    )
    frame = pd.DataFrame(np.where(np.isinf(values), np.nan, values), index, names)
    _check_scale(frame)
    return _score(model, frame, {})


def _check_scale(ratios: pd.DataFrame) -> None:
    """Warn of ratios too large to be decimals. Real samples have a few, so 1% is let through."""
    for name, most in LARGEST.items():
        if name not in ratios or (beyond := ratios[name] > most).mean() <= 0.01:
            continue
        found = f"{name}={ratios[name][beyond].iloc[0]:g}: it is a ratio, written as a decimal"
        if name == "working_capital" and beyond.all():
            raise InputError(f"{found}, and working capital cannot exceed the assets.")
        check.warn(f"{found}, and is hardly ever above {most:g}.")


def _weights(model: str) -> dict[str, float]:
    row = MODELS[check.choice("model", model, MODELS)]
    return {name: row[name] for name in RATIOS if row[name]}


def _score(model: str, ratios: pd.DataFrame, reasons: dict[int, str]) -> AltmanScore:
    row, index = MODELS[model], ratios.index
    terms = ratios.to_numpy() * list(_weights(model).values())
    score = row["constant"] + terms.sum(axis=1)
    health = -score if model == "two_factor" else score
    tests = [np.isnan(score), health < row["distress"], health > row["safe"]]
    zone = np.select(tests, ["", "distress", "safe"], "grey")
    contributions = pd.DataFrame(terms, index=index, columns=ratios.columns)
    scores, zones = pd.Series(score, index, name="score"), pd.Series(zone, index, name="zone")
    return AltmanScore(model, scores, zones, ratios, contributions, reasons)

"""The tables from which the workbook reads by size or by coverage, and the formula that reads them."""

import numpy as np

from coclib._files.sheet_writer import AMOUNT, NUMBER, RATE, Sheet
from coclib.appraisal import track_record
from coclib.appraisal.inputs import Inputs
from coclib.credit.ratings import default_curve


def interpolated(x: str, xs: str, ys: str) -> str:
    """Linear between the points of a table in ascending order, and level beyond its ends."""
    x = f"MEDIAN(MIN({xs}),{x},MAX({xs}))"
    i = f"MIN(MATCH({x},{xs},1),COUNT({xs})-1)"
    x0, x1, y0, y1 = (f"INDEX({row},1,{i}{step})" for row in (xs, ys) for step in ("", "+1"))
    return f"{y0}+({y1}-{y0})*({x}-{x0})/({x1}-{x0})"


def by_size(size: str, logs: str, values: str) -> str:
    return interpolated(f"LN(MAX({size},1))", logs, values)


def write(sheet: Sheet, inputs: Inputs) -> None:
    def row(label: str, values: object, style: str, name: str = "") -> None:
        sheet.add(
            label, *np.asarray(values, dtype=float).tolist(), style=style, name=name, fixed=True
        )

    prices = inputs.prices.sort_values("ebit")
    sheet.heading("Private firms by size, in euro")
    row("EBITDA", prices["ebitda"], AMOUNT)
    row("Its logarithm", np.log(prices["ebitda"]), NUMBER, "log_ebitdas")
    row("Multiple of EBITDA", prices["multiple"], NUMBER, "private_multiples")
    row("EBIT", prices["ebit"], AMOUNT)
    row("Its logarithm", np.log(prices["ebit"]), NUMBER, "log_ebits")
    row("Premium", prices["premium"], RATE, "private_premiums")

    coverages, chances = default_curve(
        inputs.coverage_column, inputs.market.tables["coverage_ratings"]
    )
    sheet.heading("Default by interest coverage")
    row("EBIT / interest", coverages, NUMBER, "coverages")
    row("Chance in a year, beyond a typical firm's", chances, RATE, "default_rates")

    classes = track_record.by_size(inputs.anchor, inputs.listed)
    sheet.heading("The range that held half of the prices")
    row(
        "Revenue in dollars" if inputs.listed else "EBIT in euro", [c.size for c in classes], AMOUNT
    )
    row("Its logarithm", np.log([c.size for c in classes]), NUMBER, "log_sizes")
    row("Factor", [c.factor for c in classes], NUMBER, "range_factors")

"""A plan to start from: the latest year of the accounts, and then the report's plain plan."""

import math
from pathlib import Path

import numpy as np
import pandas as pd

from coclib._checks import InputError
from coclib._files.sheet_writer import AMOUNT, Book, Sheet
from coclib._files.writing import write_whole
from coclib.accounts.normalising import working_capital
from coclib.appraisal import history, plans
from coclib.appraisal.inputs import Inputs
from coclib.report.own.typed_table import words

ADVICE = [
    "The first year is from the accounts. Overwrite the later ones, and add or remove years at will.",
    "Working capital is its level at the year's end, without cash and financial debt.",
    "For another scenario, copy the planned rows, rename them and share out the probability.",
]


def template_frame(inputs: Inputs) -> pd.DataFrame:
    """Unchanged, it gives the plain plan's cash flows. Capex is what makes up the new capital."""
    firm, plain = inputs.firm, plans.plain(inputs)
    latest = firm.years[-1]
    opening = 0.0 if math.isnan(working_capital(firm)) else working_capital(firm)
    charge = firm.get("depreciation") if firm.get("depreciation") > 0 else 0.0
    size = plain.revenue[1:] / plain.revenue[0]
    levels = opening * size / (1 + inputs.trend)
    capex = np.diff(plain.capital) + charge * size - np.diff(levels, prepend=opening)
    levels += np.minimum(capex, 0).cumsum()  # what is set free comes from working capital
    columns = {
        "revenue": plain.revenue,
        "ebit": [history.ebit_of(firm, latest), *plain.ebit],
        "depreciation": [charge, *charge * size],
        "capex": [firm.get("capex"), *np.maximum(capex, 0)],
        "working_capital": [opening, *levels],
    }
    frame = pd.DataFrame(columns).round()
    frame.insert(0, "year", latest + frame.index)
    return frame


def write_template(inputs: Inputs, path: Path) -> None:
    if path.exists():
        raise InputError(f"{path} exists. Choose another name.")
    if path.suffix.lower() not in (".xlsx", ".csv"):
        raise InputError(f"{path.name}: a plan's name must end in .xlsx or .csv.")
    title, frame = f"Plan, in {inputs.currency}", template_frame(inputs)
    frame.insert(0, "scenario", ["Actual"] + ["Base"] * (len(frame) - 1))
    frame.insert(1, "probability", [""] + ["100%"] * (len(frame) - 1))
    frame.columns = pd.Index([words(name)[0].upper() + words(name)[1:] for name in frame.columns])
    if path.suffix.lower() == ".csv":
        text = frame.to_csv(index=False, float_format="%.0f", lineterminator="\n")
        return write_whole(path, f"{title}\n{text}".encode())
    book = Book()
    sheet = Sheet(book, "Plan", [12, 12, 8, *[16] * 5])
    sheet.heading(title)
    for line in ADVICE:
        sheet.paragraph(line)
    sheet.heading(*frame.columns)
    for scenario, chance, year, *amounts in frame.itertuples(index=False):
        known = (None if math.isnan(amount) else float(amount) for amount in amounts)
        sheet.add(scenario, chance, str(year), *known, style=AMOUNT)
    write_whole(path, book.close())

"""The sheet of assumptions. A default that follows from other assumptions is a formula here too."""

import math
from datetime import date

from coclib._files.sheet_writer import AMOUNT, DATE, NUMBER, RATE, Empty, Formula, Sheet
from coclib.accounts import net_operating_assets
from coclib.accounts.items import LABELS
from coclib.accounts.normalising import debt_of
from coclib.appraisal.inputs import CONTROL_DISCOUNT, KEYS, MARKETABILITY_DISCOUNT, Inputs
from coclib.equity.private import TYPICAL
from coclib.report import appendix
from coclib.report.workbook.lookups import by_size, interpolated
from coclib.valuation.shares import MAJORITY, MINORITY

ITEMS = ["revenue", "ebit", "depreciation", "current_assets", "total_assets", "current_liabilities"]
ITEMS += ["total_liabilities", "retained_earnings", "equity"]
# These act through the accounts, a rating or a table, which the workbook does not work out again.
RESTATEMENTS = {"owner_pay", "market_pay", "one_off_gains", "one_off_costs"}
FIXED = RESTATEMENTS | {"inflation", "accounts_date", "euro_rate", "dollar_rate"}
# All that is live in a workbook that has no value.
IN_THE_RATES = {"risk_free", "market_premium", "unlevered_beta", "size_premium", "specific_premium"}
IN_THE_RATES |= {"tax", "debt_cost", "debt_weight", "correlation", "asset_volatility", "loss_rate"}
IN_THE_RATES |= {"market_volatility", "confidence"}


def write(sheet: Sheet, inputs: Inputs, *, has_value: bool) -> None:
    sheet.heading("Assumptions")
    follows, live = _defaults_as_formulas(inputs), _live(inputs, has_value)
    for name, value in appendix.assumed(inputs).items():
        label, source = KEYS[name].label, str(inputs.origin(name))
        spec = KEYS[name].kind.spec
        style = RATE if "%" in spec else AMOUNT if "," in spec else NUMBER
        fixed = name not in live
        if name == "multiple" and value is None and not fixed:
            sheet.add(label, Empty(), source, style=style, name=name)
        elif isinstance(value, date):
            sheet.add(label, serial(value), source, style=DATE, name=name, fixed=fixed)
        elif value is None or isinstance(value, str):
            sheet.add(label, value, source)
        elif name in follows and name not in inputs.given:
            source += "" if fixed else ". It follows other cells, until you type over it"
            default = Formula(follows[name], value, is_input=True)
            sheet.add(label, default, source, style=style, name=name, fixed=fixed)
        else:
            sheet.add(label, float(value), source, style=style, name=name, fixed=fixed)
    _accounts(sheet, inputs)


def _live(inputs: Inputs, has_value: bool) -> set[str]:
    if not has_value:
        return IN_THE_RATES
    is_restated = any(getattr(inputs, name) for name in RESTATEMENTS)  # they then set the margin
    return {*KEYS} - FIXED - ({"ebit_margin"} if is_restated else set())


def serial(day: date) -> float:
    """A date as a spreadsheet counts it."""
    return float((day - date(1899, 12, 30)).days)


def _defaults_as_formulas(inputs: Inputs) -> dict[str, str]:
    minority = f"MEDIAN(0,({MAJORITY}-stake)/({MAJORITY}-{MINORITY}),1)"
    formulas = {
        "debt_cost": f"risk_free+{inputs.debt_cost - inputs.risk_free:.10g}",
        "plan_growth": "growth",
        "multiple_weight": "IF(ISNUMBER(multiple),0.5,0)",
        "closing_cost": "MAX(-normal_ebit,0)",
        "loss_rate": "2*NORMSDIST(asset_volatility/2)-1",
    }
    if not inputs.plan and not math.isnan(inputs.coverage):
        chance = interpolated("normal_ebit/interest", "coverages", "default_rates")
        formulas["default_probability"] = f"IF(interest>0,{chance},0)"
    if inputs.listed:
        return formulas
    formulas["control_discount"] = f"{CONTROL_DISCOUNT}*{minority}"
    if inputs.basis == "market":
        formulas["marketability_discount"] = f"{MARKETABILITY_DISCOUNT}*{minority}"
    if inputs.anchor == "standard":
        formulas["size_premium"] = by_size("normal_ebit*euros", "log_ebits", "private_premiums")
    return formulas


def _accounts(sheet: Sheet, inputs: Inputs) -> None:
    firm = inputs.firm

    def fixed(label: str, figure: float, name: str, style: str = AMOUNT) -> None:
        sheet.add(label, float(figure), style=style, name=name, fixed=True)

    sheet.heading(f"Accounts of {firm.years[-1]}, in {inputs.currency}")
    for item in ITEMS:
        if not math.isnan(firm.get(item)):
            fixed(LABELS[item], firm.get(item), item)
    fixed("Net operating assets", net_operating_assets(firm), "net_assets")
    if firm.get("interest_expense") > 0:
        fixed("Interest", inputs.interest, "interest")
    elif not math.isnan(inputs.interest):
        formula = f"{debt_of(firm)!r}*MAX(debt_cost,0)"
        sheet.line("Interest on the debt", formula, inputs.interest, AMOUNT, "interest")
    fixed("Revenue in dollars", inputs.dollars, "dollars")
    fixed("Euro per unit, for the tables by size", inputs.euro_rate or 0, "euros", NUMBER)

    if inputs.plan or inputs.ebit_margin is None or not firm.get("revenue") > 0:
        fixed("EBIT of a normal year", inputs.normal_ebit, "normal_ebit")
    else:
        sheet.line(
            "EBIT of a normal year",
            "revenue*ebit_margin",
            inputs.normal_ebit,
            AMOUNT,
            "normal_ebit",
        )
    ebitda = "normal_ebit+depreciation"
    if math.isnan(firm.get("depreciation")):
        ebitda = f"normal_ebit/{TYPICAL.ebit_share:g}"
    sheet.line("EBITDA of a normal year", ebitda, inputs.normal_ebitda, AMOUNT, "earnings")

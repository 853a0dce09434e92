"""Each scenario's cash flows and their value, and the tax that past losses save, as formulas."""

from collections.abc import Iterable

import numpy as np
from xlsxwriter.utility import xl_col_to_name

from coclib._checks import Floats
from coclib._files.sheet_writer import AMOUNT, DATE, NUMBER, RATE, Formula, Sheet
from coclib.appraisal import plans
from coclib.appraisal.appraise import Appraisal
from coclib.appraisal.inputs import Inputs
from coclib.appraisal.own_work import OwnScenario
from coclib.appraisal.value import tax_saving
from coclib.report import words
from coclib.report.workbook.inputs import serial
from coclib.valuation.pricing import discount_factors, present_values
from coclib.valuation.taxes import HORIZON, taxable_profits


class Years:
    """Rows with a cell for each year: the one before the plan, the plan's, and the first after it."""

    def __init__(self, sheet: Sheet, planned: int) -> None:
        self.sheet, self.planned = sheet, planned
        self.columns = [xl_col_to_name(1 + t) for t in range(planned + 2)]

    def row(
        self,
        label: str,
        opening: object,
        cells: Iterable[str | float],
        results: Floats,
        style: str = AMOUNT,
    ) -> int:
        """A text is a formula, in which {now}, {before} and {t} are this column, the last, and the year."""
        filled = [
            Formula(cell.format(now=now, before=before, t=t), float(result))
            if isinstance(cell, str)
            else float(cell)
            for t, (cell, result, before, now) in enumerate(
                zip(cells, results, self.columns, self.columns[1:]), 1
            )
        ]
        self.sheet.add(label, opening, *filled, style=style)
        return self.sheet.row

    def each(self, planned: str, lasting: str = "") -> list[str]:
        return [planned] * self.planned + ([lasting] if lasting else [])


def write(sheet: Sheet, appraisal: Appraisal) -> None:
    inputs, finding = appraisal.inputs, appraisal.finding
    value = finding.value.need()
    sheet.paragraph(f"As the report was made: {words.plan(inputs, finding.rates.wacc, value)}")
    _elapsed(sheet, inputs, min(len(s.operations.ebit) for s in value.scenarios) - 1)
    owns = inputs.plan.scenarios if inputs.plan else [None]
    for number, (scenario, own) in enumerate(zip(value.scenarios, owns), 1):
        _scenario(sheet, appraisal, scenario, own, number)


def _elapsed(sheet: Sheet, inputs: Inputs, years: int) -> None:
    sheet.add(
        "The plan starts after",
        serial(inputs.plan_start),
        style=DATE,
        name="plan_start",
        fixed=True,
    )
    apart = "(YEAR(valuation_date)-YEAR(plan_start))"
    whole = f"({apart}-IF(EDATE(plan_start,12*{apart})>valuation_date,1,0))"
    last, following = f"EDATE(plan_start,12*{whole})", f"EDATE(plan_start,12*{whole}+12)"
    formula = f"{whole}+(valuation_date-{last})/({following}-{last})"
    is_inside = f"AND(valuation_date>plan_start,valuation_date<=EDATE(plan_start,{12 * years}))"
    formula = f"IF(valuation_date=plan_start,0,IF({is_inside},{formula},NA()))"
    sheet.line(
        "Years past at the valuation date", formula, plans.elapsed(inputs), NUMBER, "elapsed"
    )


def _factor(t: str) -> str:
    """The part of year t that is still to come, discounted from its middle."""
    to_come = f"MEDIAN(0,{t}-elapsed,1)"
    return f"{to_come}/(1+wacc)^({t}-elapsed-{to_come}/2)"


def _scenario(
    sheet: Sheet,
    appraisal: Appraisal,
    scenario: plans.Scenario,
    own: OwnScenario | None,
    number: int,
) -> None:
    inputs, made, wacc = appraisal.inputs, scenario.operations, appraisal.finding.rates.wacc
    years, elapsed = Years(sheet, len(made.ebit) - 1), plans.elapsed(inputs)
    first, last = years.columns[1], years.columns[-1]
    sheet.heading(
        scenario.name, *range(inputs.first_year - 1, inputs.first_year + years.planned + 1)
    )
    ebit, capital = _own_rows(years, scenario, own) if own else _plain_rows(years, scenario)
    sheet.name(f"ebit_{number}", f"${first}${ebit}:${last}${ebit}")

    taxed = sheet.row + 1
    so_far = years.each(
        f"MAX({{before}}{taxed},SUM({first}{ebit}:{{now}}{ebit}))",
        f"{{before}}{taxed}+MAX({{now}}{ebit},0)",
    )
    years.row("Profit taxed so far, after losses", 0, so_far, made.taxable.cumsum())
    flow = f"{{now}}{ebit}-tax*({{now}}{taxed}-{{before}}{taxed})-{{now}}{capital}"
    flows = years.row("Free cash flow", None, years.each(flow, flow), made.free_cash_flow)

    parts = present_values(made.free_cash_flow, rate=wacc, growth=inputs.growth, elapsed=elapsed)
    lasting = f"{{now}}{flows}/(wacc-growth)/(1+wacc)^({years.planned}-elapsed-0.5)"
    today = years.row(
        "Its value today", None, years.each(f"{{now}}{flows}*{_factor('{t}')}", lasting), parts
    )
    running = f"SUM({first}{today}:{{now}}{today})"
    total = years.row(
        "If the firm stops after this year", None, years.each(running, running), parts.cumsum()
    )
    best = f"IF(wacc>growth,MAX(0,{first}{total}:{last}{total}),NA())"
    sheet.line(
        "Value: the best of those", best, max(0, parts.cumsum().max()), AMOUNT, f"value_{number}"
    )
    sheet.add(
        "Probability", scenario.probability, style=RATE, name=f"chance_{number}", fixed=not own
    )


def _plain_rows(years: Years, scenario: plans.Scenario) -> tuple[int, int]:
    """The rows of EBIT and of new capital."""
    made, sales = scenario.operations, years.sheet.row + 1
    grown = years.each(f"{{before}}{sales}*(1+plan_growth)", f"{{before}}{sales}*(1+growth)")
    grown[0] += "*(1+trend)"
    years.row("Revenue", Formula("revenue", made.revenue[0]), grown, made.revenue[1:])
    earned = f"{{now}}{sales}*ebit_margin"
    ebit = years.row("EBIT", None, years.each(earned, earned), made.ebit)
    needed = f"({{now}}{sales}-{{before}}{sales})/sales_to_capital"
    invested = [
        f"({{now}}{sales}-{{before}}{sales}*(1+trend))/sales_to_capital",
        *years.each(needed),
    ]
    return ebit, years.row("New capital", None, invested, np.diff(made.capital))


def _own_rows(years: Years, scenario: plans.Scenario, own: OwnScenario) -> tuple[int, int]:
    made, sales = scenario.operations, years.sheet.row + 1
    years.row(
        "Revenue", None, [*own.revenue[1:], f"{{before}}{sales}*(1+growth)"], made.revenue[1:]
    )
    ebit = years.row("EBIT", None, [*own.ebit, f"{{before}}{sales + 1}*(1+growth)"], made.ebit)
    worn = years.row("Depreciation", None, own.depreciation, own.depreciation)
    capex = years.row("Capex", None, own.capex, own.capex)
    opening, levels = float(own.working_capital[0]), own.working_capital[1:]
    working = years.row("Working capital", opening, levels, levels)
    invested = years.each(
        f"{{now}}{capex}-{{now}}{worn}+{{now}}{working}-{{before}}{working}",
        f"({{now}}{sales}-{{before}}{sales})/sales_to_capital",
    )
    return ebit, years.row("New capital", None, invested, np.diff(made.capital))


def write_tax_losses(sheet: Sheet, appraisal: Appraisal) -> None:
    inputs, wacc = appraisal.inputs, appraisal.finding.rates.wacc
    for number, scenario in enumerate(appraisal.finding.value.need().scenarios, 1):
        planned = scenario.operations.ebit
        later = planned[-1] * (1 + inputs.growth) ** np.arange(1, HORIZON - len(planned) + 1)
        profits = np.append(planned, later)
        without, after = (taxable_profits(profits, losses) for losses in (0, inputs.tax_losses))
        factors = discount_factors(wacc, len(profits), mid_year=True, elapsed=plans.elapsed(inputs))
        results = zip(
            profits, without.cumsum(), after.cumsum(), inputs.tax * (without - after) * factors
        )

        sheet.heading(
            scenario.name, "EBIT", "Taxed so far", "The same, after losses", "Tax saved, today"
        )
        sheet.add("Before the plan", None, 0, 0)
        first = sheet.row + 1
        for t, result in enumerate(results, 1):
            now, before = sheet.row + 1, sheet.row
            formulas = [
                f"INDEX(ebit_{number},1,{t})" if t <= len(planned) else f"B{before}*(1+growth)",
                f"MAX(C{before},SUM(B{first}:B{now}))",
                f"MAX(D{before},SUM(B{first}:B{now})-tax_losses)",
                f"tax*(C{now}-C{before}-D{now}+D{before})*{_factor(str(t))}",
            ]
            sheet.add(str(inputs.first_year + t - 1), *map(Formula, formulas, result), style=AMOUNT)
        saved = tax_saving(inputs, scenario, wacc)
        sheet.line(
            "In all", f"MAX(SUM(E{first}:E{sheet.row}),0)", saved, AMOUNT, f"saving_{number}"
        )

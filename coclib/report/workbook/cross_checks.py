"""The other methods' rates, and Altman's scores, as formulas with their results."""

from coclib._files.sheet_writer import NUMBER, RATE, Formula, Sheet
from coclib.appraisal.appraise import Appraisal
from coclib.appraisal.methods import Estimate, returns_on_capital
from coclib.credit.altman import MODELS, RATIOS
from coclib.equity.premiums import SIZE_SLOPE
from coclib.report.workbook.lookups import interpolated

ONE_LINE = {
    "capm": "risk_free+unlevered_beta*market_premium",
    "total_beta": "risk_free+unlevered_beta/correlation*market_premium",
}


def write(sheet: Sheet, appraisal: Appraisal) -> None:
    workings = {"build_up": _build_up, "carm": _carm, "tla": _tla}
    for key, check in appraisal.cross_checks.items():
        sheet.heading(check.name)
        if found := check.estimate.result:
            formula = ONE_LINE.get(key) or workings[key](sheet, appraisal, found)
            sheet.line("Rate with no debt", formula, found.unlevered_cost, RATE, f"rate_{key}")
        else:
            sheet.add(check.estimate.reason)
    _altman(sheet, appraisal)


def _build_up(sheet: Sheet, appraisal: Appraisal, found: Estimate) -> str:
    inputs = appraisal.inputs
    for name, column, style in [
        ("size_betas", "factor", NUMBER),
        ("size_premiums", "premium", RATE),
    ]:
        classes = inputs.market.tables[name].sort_values("revenue")
        sheet.add("{} ({})".format(*inputs.market.origin(name)))
        sizes = classes["revenue"].tolist()
        sheet.add(
            "Revenue, million dollars",
            *sizes,
            style="#,##0.0,,",
            name=f"{column}_sizes",
            fixed=True,
        )
        sheet.add(
            column.capitalize(),
            *classes[column].tolist(),
            style=style,
            name=f"{column}s",
            fixed=True,
        )
    factor = interpolated("dollars", "factor_sizes", "factors")
    sheet.line("Size factor", factor, found.figures["size_factor"], NUMBER, "size_factor")
    beyond = f"{SIZE_SLOPE * 80e6:.12g}*MAX(MIN(premium_sizes)-dollars,0)/80000000"
    premium = f"{interpolated('dollars', 'premium_sizes', 'premiums')}+{beyond}"
    sheet.line("Size premium", premium, found.figures["size_premium"], RATE, "whole_size_premium")
    return "risk_free+unlevered_beta*size_factor*market_premium+whole_size_premium+specific_premium"


def _carm(sheet: Sheet, appraisal: Appraisal, found: Estimate) -> str:
    history, figures = returns_on_capital(appraisal.firm), found.figures
    if "mean_roce" in figures:
        sheet.add("As coclib reconstructs it", *history.index.tolist())
        sheet.add("Return on capital", *history.tolist(), style=RATE, name="roce", fixed=True)
        share = "MEDIAN(0,1-NORMSINV(confidence)*STDEV(roce)/AVERAGE(roce),1)"
        sheet.line("Certain share, k", share, figures["certain_share"], NUMBER, "certain_share")
    else:
        sheet.add(
            "Certain share, k, of the sector",
            figures["certain_share"],
            style=NUMBER,
            name="certain_share",
            fixed=True,
        )
    neutral = "(risk_free+loss_rate)/(1-loss_rate)"
    sheet.line("Risk-neutral rate", neutral, figures["risk_neutral_rate"], RATE, "neutral_rate")
    at_risk = "(1-certain_share)/neutral_rate"
    weight = f"IF(risk_free>0,{at_risk}/(certain_share/risk_free+{at_risk}),NA())"
    sheet.line("Share at risk, CaR%", weight, figures["share_at_risk"], RATE, "share_at_risk")
    return "risk_free+share_at_risk*(neutral_rate-risk_free)"


def _tla(sheet: Sheet, _: Appraisal, found: Estimate) -> str:
    label = f"Probability of default in class {found.figures['rating_class']}"
    sheet.add(
        label,
        float(found.figures["default_probability"]),
        style=RATE,
        name="levered_pd",
        fixed=True,
    )
    return "(risk_free+levered_pd)/(1-levered_pd)"


def _altman(sheet: Sheet, appraisal: Appraisal) -> None:
    year = appraisal.firm.years[-1]
    for model, outcome in appraisal.altman.items():
        sheet.heading(
            f"Altman's {model.replace('_', ' ')} model", "Ratio", "Weight", "Contribution"
        )
        if reason := outcome.reason or outcome.need().reasons.get(year):
            sheet.add(reason)
            continue
        scores, weights, first = outcome.need(), MODELS[model], sheet.row + 1
        for name, ratio in scores.ratios.loc[year].items():
            (label, formula), row, weight = RATIOS[str(name)], sheet.row + 1, weights[name]
            sheet.add(
                label,
                Formula(formula, ratio),
                weight,
                Formula(f"B{row}*C{row}", ratio * weight),
                style=NUMBER,
                fixed=True,
            )
        score = f"z_{model}"
        sheet.line(
            "Score",
            f"{weights['constant']}+SUM(D{first}:D{sheet.row})",
            scores.score[year],
            NUMBER,
            score,
        )
        zone = f'IF({score}<{weights["distress"]},"distress",IF({score}>{weights["safe"]},"safe","grey"))'
        sheet.line("Zone", zone, scores.zone[year], "General")

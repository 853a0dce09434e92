"""The report as a workbook whose calculations are live formulas on a sheet of inputs."""

from dataclasses import replace

from coclib._files.sheet_writer import Book, Sheet
from coclib.accounts.items import LABELS
from coclib.accounts.reading.as_statements import key_proofs
from coclib.appraisal.appraise import Appraisal
from coclib.report import appendix, method_gaps, tables, words
from coclib.report.workbook import conclusion, cross_checks, inputs, lookups, plan

HOW_TO_USE = (
    "This sheet records the conclusion as coclib reached it. The others are live: change a blue cell on "
    "Inputs or Plan, and see Conclusion. To change the accounts, or an assumption that is not blue, make "
    "the report again. #N/A marks a figure that coclib would refuse to give, as when growth reaches the WACC."
)


def as_xlsx(appraisal: Appraisal) -> bytes:
    book = Book()
    _summary(Sheet(book, "Summary", [34, 14, 14, 14, 80]), appraisal)
    conclusion.write(Sheet(book, "Conclusion", [50, 17, 17]), appraisal)
    value = appraisal.finding.value.result
    inputs.write(Sheet(book, "Inputs", [50, 34, 120]), appraisal.inputs, has_value=bool(value))
    if value:
        years = max(len(scenario.operations.ebit) for scenario in value.scenarios)
        plan.write(Sheet(book, "Plan", [34, *[15] * (years + 1)]), appraisal)
        plan.write_tax_losses(Sheet(book, "Tax losses", [30, *[24] * 4]), appraisal)
    cross_checks.write(Sheet(book, "Cross-checks", [44, *[14] * 10]), appraisal)
    lookups.write(Sheet(book, "Tables", [44, *[13] * 10]), appraisal.inputs)
    _sources(Sheet(book, "Sources", [32, 60, 50]), appraisal)
    return book.close()


def _summary(sheet: Sheet, appraisal: Appraisal) -> None:
    assumed, finding = appraisal.inputs, appraisal.finding
    sheet.heading(appraisal.firm.name or "The firm")
    sheet.paragraph(words.scope(assumed))
    for text in words.check_first(assumed, finding):
        sheet.paragraph(f"Check first: {text}")
    sheet.heading("Conclusion")
    sheet.paragraph(words.summary(assumed, finding))
    sheet.table(tables.rate(assumed, finding))
    if value := finding.value.result:
        if value.scenarios[1:]:
            sheet.table(tables.scenarios(appraisal))
        sheet.table(tables.value(assumed, finding))
        sheet.heading("How far to trust it")
        sheet.paragraph(words.record(assumed, value))
    sheet.table(replace(tables.cross_checks(appraisal), title="Cross-checks"))
    for text in method_gaps.gaps(appraisal):
        sheet.paragraph(text)
    if assumed.peers:
        sheet.table(replace(appendix.peers(assumed), title="Your comparables"))
    sheet.heading("This workbook")
    sheet.paragraph(HOW_TO_USE)


def _sources(sheet: Sheet, appraisal: Appraisal) -> None:
    firm = appraisal.firm
    sheet.heading(f"How sure the figures for {firm.years[-1]} are")
    for item, (state, how) in key_proofs(firm).items():
        sheet.add(LABELS[item], state.capitalize(), how)
    sheet.heading("Where the figures came from")
    for where, label, item, _ in firm.sources.itertuples(index=False):
        if item:
            sheet.add(LABELS.get(item, item), label, where)
    for item, formula in firm.derived.items():
        sheet.add(LABELS.get(item, item), formula, "Worked out")
    for note in firm.notes:
        sheet.paragraph(note)

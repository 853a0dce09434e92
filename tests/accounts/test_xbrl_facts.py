"""XBRL facts: dimensions, units, duplicates, formats, and the creditors that are not named."""

import pytest

from coclib._checks import InputError
from coclib._files.opening import Markup
from coclib._files.remarks import Doubt
from coclib.accounts.reading.sources.xbrl import read_xbrl


def context(name, end="2024-12-31", *members, typed=False):
    inside = "".join(f'<x:explicitMember dimension="d">c:{m}</x:explicitMember>' for m in members)
    inside += '<x:typedMember dimension="d"><x:n>1</x:n></x:typedMember>' if typed else ""
    period = f"<x:period><x:instant>{end}</x:instant></x:period>"
    return f'<x:context id="{name}">{period}<x:scenario>{inside}</x:scenario></x:context>'


RESOURCES = [
    context("now"),
    context("january", "2024-01-02"),
    context("undated", "2024-13-45"),
    context("short", "2024-12-31", "WithinOneYear"),
    context("at_cost", "2024-12-31", "WithinOneYear", "FinancialLiabilitiesAmortisedCost"),
    context("region", "2024-12-31", "Europe"),
    context("typed", typed=True),
    *(f'<x:unit id="{u}"><x:measure>m:{u}</x:measure></x:unit>' for u in ("GBP", "USD", "shares")),
]


def fact(concept, text, at="now", unit="GBP", more=""):
    said = f'name="c:{concept}" contextRef="{at}" unitRef="{unit}" {more}'
    return f"<ix:nonFraction {said}>{text}</ix:nonFraction>"


def british(*facts):
    spaces = " ".join(f'xmlns:{prefix}="urn:{prefix}"' for prefix in ("ix", "x", "xsi"))
    body = "".join([*RESOURCES, fact("CurrentAssets", 1000), *facts])
    return read_xbrl(Markup("f.html", f"<html {spaces}><body>{body}</body></html>"))


def italian(**facts):
    tags = "".join(f'<i:{k} contextRef="now" unitRef="u">{v}</i:{k}>' for k, v in facts.items())
    text = f'<x:xbrl xmlns:x="urn:x" xmlns:i="urn:/itcc/ci/">{context("now")}{tags}</x:xbrl>'
    return read_xbrl(Markup("f.xbrl", text))


def values(table, item):
    return [dict(row.values) for row in table.rows if row.tag and row.tag.item == item]


@pytest.mark.parametrize(
    "rival",
    [
        fact("Equity", 5, "region"),
        fact("Equity", 5, "typed"),
        fact("Equity", 5, unit="USD"),
        fact("Equity", 5, unit="shares"),
        fact("Equity", "", more='xsi:nil="true"'),
        fact("Equity", 9, more='scale="3" decimals="-3"'),
        "<p>Saved by a browser&nbsp;<br>",
    ],
)
def test_the_first_fact_does_not_win(rival):
    table, remarks = british(rival, fact("Equity", 9412))
    assert (values(table, "equity"), table.currency, remarks) == ([{2024: 9412}], "GBP", [])


@pytest.mark.parametrize(
    ("text", "more", "amount"),
    [
        ("1.234,5", 'format="t:num-comma-decimal" scale="3"', 1_234_500),
        ("1,234", 'format="t:numcommadot" sign="-"', -1234),
        ("1 234", 'format="t:numspacecomma"', 1234),
        ("1,234 pounds 5", 'format="t:num-unit-decimal"', 1234.05),
        ("none at all", 'format="t:fixed-zero"', 0),
        ("<b>4.1</b>", 'scale="6"', 4_100_000),
    ],
)
def test_formats(text, more, amount):
    assert values(british(fact("Equity", text, more=more))[0], "equity") == [{2024: amount}]


@pytest.mark.parametrize(
    ("facts", "words"),
    [
        ([fact("Equity", 500), fact("Equity", 600)], "both as 500 and as 600"),
        ([fact("Equity", 500, "undated")], "lack a valid date"),
        ([fact("Equity", 500, unit="USD")], "an amount in GBP: Equity"),
        ([fact("Creditors", 500, "short"), fact("TradeCreditors", 200, "short")], "300 of the"),
    ],
)
def test_doubts(facts, words):
    (doubt,) = british(*facts)[1]
    assert isinstance(doubt, Doubt)
    assert words in doubt.text


def test_a_year_that_ends_in_early_january_belongs_to_the_year_before():
    assert values(british(fact("Equity", 5, "january"))[0], "equity") == [{2023: 5}]


def test_named_creditors_with_no_lender_mean_no_debt():
    table, remarks = british(
        fact("Creditors", 500, "at_cost"), fact("TradeCreditors", 500, "at_cost")
    )
    assert (values(table, "financial_debt"), remarks) == ([{2024: 0}], [])


def test_british_group_undertakings_are_lenders():
    table, (note,) = british(fact("AmountsOwedToGroupUndertakings", 70, "short"))
    assert values(table, "short_term_debt") == [{2024: 70}]
    assert "70 is owed to group" in note.text


@pytest.mark.parametrize(("suppliers", "debt", "doubts"), [(600, [{2024: 300}], 0), (100, [], 1)])
def test_italian_notes_give_the_lenders_if_they_add_up(suppliers, debt, doubts):
    table, remarks = italian(
        TotaleDebiti=900,
        DebitiVersoBancheQuotaScadenteEntroEsercizio=100,
        DebitiVersoBancheQuotaScadenteOltreEsercizio=200,
        DebitiNonAssistitiGaranzieRealiDebitiVersoFornitori=suppliers,
    )
    assert (values(table, "financial_debt"), len(remarks)) == (debt, doubts)


def test_italian_debts_to_the_group_are_doubted():
    owed = {"DebitiDebitiVersoControllantiTotaleDebitiVersoControllanti": 900}
    (doubt,) = italian(TotaleDebiti=900, **owed)[1]
    assert (doubt.check, doubt.about) == ("no debt is left out", "financial_debt")


def test_a_filing_that_is_cut_short_is_refused():
    with pytest.raises(InputError, match="not well-formed"):
        read_xbrl(Markup("f.html", f"<html><body>{fact('Equity', 5)}"))

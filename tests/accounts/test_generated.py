"""Accounts whose truth is known: the reader is right, or says that it may not be."""

import io
import math
import random
import warnings
import zipfile

import openpyxl
import pytest
from reportlab.pdfgen.canvas import Canvas

from coclib import InputError, RangeWarning
from coclib.accounts import read_statements
from tests.accounts.generated import accounts
from tests.accounts.test_filings import WITHIN, british, italian


def outcome(generated, folder):
    """How a reading went, and its details.

    "right" and "needless doubt" have the true figures, "doubted" and "wrong" do not. The details
    are the `errors`, as {item: (read, true)}, and the `doubts`, which hold a refusal's reason.
    """
    path = folder / "accounts.csv"
    path.write_text(generated.text(), encoding="utf-8")
    truth = generated.truth
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            firm = read_statements(path)
        except InputError as error:
            return "refused", {"errors": {}, "doubts": [str(error)]}
        found = {item: float(firm.get(item, generated.year)) for item in truth}
    doubts = [str(w.message) for w in caught if issubclass(w.category, RangeWarning)]
    found |= {k: 0 for k in truth if math.isnan(found[k]) and (k == "leases" or not truth[k])}
    if generated.layout == "spanish" and not found["leases"]:
        # The Spanish chart counts finance leases within its subtotals of debt, so either will do.
        truth = truth | {"financial_debt": truth["financial_debt"] + truth["leases"], "leases": 0}
    slack = generated.tolerance + 0.5
    errors = {k: (found[k], truth[k]) for k in truth if not abs(found[k] - truth[k]) <= slack}
    verdicts = ("wrong", "doubted") if errors else ("right", "needless doubt")
    return verdicts[bool(doubts)], {"errors": errors, "doubts": doubts}


def having(results, *verdicts):
    return {case: details for case, (verdict, details) in results.items() if verdict in verdicts}


@pytest.fixture(scope="module")
def ordinary(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ordinary")
    return {seed: outcome(accounts(seed), folder) for seed in range(64)}


def test_ordinary_accounts_are_never_wrong_in_silence(ordinary):
    assert not having(ordinary, "wrong")


def test_nine_in_ten_ordinary_accounts_are_right_with_no_doubt(ordinary):
    others = having(ordinary, "needless doubt", "doubted", "refused", "wrong")
    assert len(others) <= len(ordinary) / 10, others


def test_rare_captions_are_read_rightly_or_doubted(tmp_path):
    results = {seed: outcome(accounts(seed, rare=True), tmp_path) for seed in range(100, 132)}
    assert not having(results, "wrong", "refused")


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_no_unknown_caption_makes_a_figure_wrong_in_silence(seed, tmp_path):
    firm = accounts(seed)
    results = {
        (index, label): outcome(firm.with_label(index, "Zorvath"), tmp_path)
        for index, (label, _) in enumerate(firm.rows)
        if label
    }
    assert not having(results, "wrong")


def damaged(content, rng):
    """The bytes, cut short, or with a few of them flipped, deleted or repeated."""
    content, harm = bytearray(content), rng.choice(["truncate", "flip", "delete", "repeat"])
    if harm == "truncate":
        return bytes(content[: rng.randrange(len(content))])
    for _ in range(rng.randint(1, 4)):
        at, length = rng.randrange(len(content)), rng.randint(1, 30)
        if harm == "flip":
            content[at] ^= 1 << rng.randrange(8)
        else:
            content[at : at + length] *= 0 if harm == "delete" else rng.randint(2, 12)
    return bytes(content)


def table(firm):
    for index, (label, amounts) in enumerate(firm.rows):
        yield from [*firm.titles.get(index, []), [label, *amounts]]


def workbook(firm, spoil=bytes):
    """A workbook, with `spoil` applied to the sheet inside its sound archive."""
    book, saved, out = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for row in table(firm):
        book.active.append(row)
    book.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(out, "w") as archive:
        for name in source.namelist():
            if name != "docProps/core.xml":  # it holds the time, which would vary the bytes
                part = spoil(source.read(name)) if "worksheets/" in name else source.read(name)
                archive.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED)
    return out.getvalue()


def pdf(firm):
    out = io.BytesIO()
    page = Canvas(out, invariant=True)
    page.setFont("Helvetica", 7)
    for line, row in enumerate(table(firm)):
        for column, cell in enumerate(row):
            draw = page.drawRightString if column else page.drawString
            draw(320 + 75 * column if column else 40, 815 - 9 * line, str(cell))
    page.save()
    return out.getvalue()


def instance(_):
    facts = {"TotaleAttivo": 1700, "TotalePatrimonioNetto": 850, "TotaleDebiti": 850}
    return italian(**facts, **{f"DebitiDebitiVersoBanche{WITHIN}": 100}).encode()


def inline(_):
    loan = ("BankBorrowings", 200, "Non-currentFinancialInstruments")
    return british(("CurrentAssets", 700), loan, ("NetAssetsLiabilities", 400)).encode()


FILES = {
    "accounts.csv": lambda firm: firm.text().encode(),
    "accounts.xlsx": workbook,
    "accounts.xbrl": instance,
    "accounts.html": inline,
    "accounts.pdf": pdf,
}


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", FILES)
def test_a_damaged_file_is_read_or_refused(name, tmp_path):
    crashes = {}
    for seed in range(24):
        firm, rng = accounts(seed), random.Random(seed)
        if name.endswith("xlsx") and rng.random() < 0.5:
            content = workbook(firm, lambda sheet, rng=rng: damaged(sheet, rng))
        else:
            content = damaged(FILES[name](firm), rng)
        (tmp_path / name).write_bytes(content)
        try:
            read_statements(tmp_path / name)
        except InputError:
            pass
        except Exception as error:
            crashes[seed] = repr(error)
    assert not crashes

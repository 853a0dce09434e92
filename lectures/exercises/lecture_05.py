"""Exercises of lecture 05. They are numbered in order, so add new ones at the end."""

from pathlib import Path

import pandas as pd

from coclib import credit
from coclib.classroom import Judgement, Solution, between, exercise


@exercise(
    "A private manufacturer",
    "Assets are 5,000, of which {current:,} are current. Current liabilities are 1,500, equity is "
    "{equity:,} and retained earnings {retained}. Revenue is {revenue:,}, EBIT {ebit} and net income "
    "{income}. What is Z'?",
    hint="Liabilities are assets less equity. Only the fourth ratio is not divided by assets.",
    unit="number",
    current=between(2000, 2800, 100),
    equity=between(1400, 2200, 100),
    retained=between(500, 900, 50),
    revenue=between(5500, 7500, 250),
    ebit=between(350, 550, 25),
    income=between(150, 250, 25),
)
def private(
    current: float, equity: float, retained: float, revenue: float, ebit: float, income: float
) -> Solution:
    ratios = {
        "working_capital": (current - 1500) / 5000,
        "retained_earnings": retained / 5000,
        "ebit": ebit / 5000,
        "book_equity": equity / (5000 - equity),
        "sales": revenue / 5000,
    }

    def score(model: str = "private", **changed: float) -> float:
        return credit.altman_from_ratios(model, **ratios | changed).score.item()

    return Solution(
        score(),
        f"The five ratios are {', '.join(f'{x:.4f}' for x in ratios.values())}.",
        {
            "Working capital is current assets less current liabilities.": score(
                working_capital=current / 5000
            ),
            "The third ratio uses EBIT, not net income.": score(ebit=income / 5000),
            "Divide equity by liabilities, not by assets.": score(book_equity=equity / 5000),
            "Those are the weights for listed firms.": score(
                "public", market_equity=ratios["book_equity"]
            ),
        },
    )


@exercise(
    "A hotel",
    "A private hotel has working capital of {working:.0%} of assets, retained earnings of "
    "{retained:.0%}, EBIT of {ebit:.0%} and revenue of 40%. Equity is {equity} times liabilities. "
    "What is its score on the version that suits it?",
    hint="Which version leaves out asset turnover, and has no constant?",
    unit="number",
    working=between(0.02, 0.08, 0.01),
    retained=between(0.15, 0.3, 0.05),
    ebit=between(0.05, 0.09, 0.01),
    equity=between(0.6, 1.2, 0.1),
)
def hotel(working: float, retained: float, ebit: float, equity: float) -> Solution:
    def score(model: str) -> float:
        return credit.altman_from_ratios(
            model,
            working_capital=working,
            retained_earnings=retained,
            ebit=ebit,
            book_equity=equity,
            sales=0.4,
        ).score.item()

    return Solution(
        score("non_manufacturing"),
        f"Z'' = 6.56 x {working} + 3.26 x {retained} + 6.72 x {ebit} + 1.05 x {equity}.",
        {
            "That is Z', which punishes a hotel for its low turnover. Use Z''.": score("private"),
            "The 3.25 belongs to the emerging-market score.": score("emerging_market"),
        },
    )


@exercise(
    "What an alarm means",
    "A cut-off catches {caught:.0%} of the firms that will fail, and raises a false alarm on "
    "{alarms:.0%} of the others. In this bank's market {rate:.1%} of firms fail each year. What is "
    "the probability that a firm below the cut-off fails?",
    hint="Imagine 10,000 firms. Count the failures below the cut-off, and the survivors below it.",
    unit="rate",
    caught=between(0.44, 0.56, 0.02),
    alarms=between(0.1, 0.16, 0.01),
    rate=between(0.015, 0.035, 0.005),
)
def alarm(caught: float, alarms: float, rate: float) -> Solution:
    true, false = caught * rate, alarms * (1 - rate)
    return Solution(
        true / (true + false),
        f"Of 10,000 firms, {true * 1e4:.1f} failures and {false * 1e4:.1f} survivors are below it.",
        {
            "That is the chance of an alarm given failure. The question is the reverse.": caught,
            "You treated failures as being as common as survivors.": caught / (caught + alarms),
            "Divide by all the firms below the cut-off, the failures too.": true / false,
            "That is the share of all firms that are flagged and fail.": true,
        },
    )


@exercise(
    "The cost of a cut-off",
    "A thousand firms each ask for a loan of 100, and {failing} of them will fail. The cut-off misses "
    "{missed:.0%} of the firms that will fail, and refuses {alarms:.0%} of the firms that will "
    "survive. A failure loses {loss:.0%} of the loan, and a sound loan earns {margin:.1%}. "
    "What do the two errors cost together?",
    hint="Count the firms in each error first, then price each count.",
    failing=between(40, 80, 10),
    missed=between(0.3, 0.45, 0.05),
    alarms=between(0.15, 0.25, 0.05),
    loss=between(0.4, 0.6, 0.05),
    margin=between(0.02, 0.035, 0.005),
)
def errors(failing: float, missed: float, alarms: float, loss: float, margin: float) -> Solution:
    lost, forgone = failing * missed * loss * 100, (1000 - failing) * alarms * margin * 100
    return Solution(
        lost + forgone,
        f"Missed bankruptcies cost {lost:,.2f} and false alarms {forgone:,.2f}.",
        {
            "A false alarm costs the margin that was not earned.": lost,
            "False alarms are a share of the survivors only.": lost + alarms * margin * 1e5,
            "Part of a failed loan is recovered.": lost / loss + forgone,
        },
    )


@exercise(
    "Window dressing",
    "A firm has assets of {assets:,}, half of them current, and current liabilities of 1,500. Equity is "
    "{equity:,}, retained earnings 600, EBIT 300 and revenue 6,000. On 31 December it uses {paid} of "
    "cash to pay suppliers. By how much does Z' rise?",
    hint="Working capital does not change, but assets and liabilities both shrink.",
    unit="number",
    assets=between(4000, 5000, 200),
    equity=between(1200, 1800, 100),
    paid=between(300, 700, 100),
)
def dressing(assets: float, equity: float, paid: float) -> Solution:
    def score(total: float, owed: float, working: float = assets / 2 - 1500) -> float:
        return credit.altman_from_ratios(
            working_capital=working / total,
            retained_earnings=600 / total,
            ebit=300 / total,
            book_equity=equity / owed,
            sales=6000 / total,
        ).score.item()

    owed = assets - equity
    before, after = score(assets, owed), score(assets - paid, owed - paid)
    return Solution(
        after - before,
        f"From {before:.4f} to {after:.4f}, with no change in the business.",
        {
            "Total assets fall too, which lifts four ratios.": score(assets, owed - paid) - before,
            "Liabilities fall too.": score(assets - paid, owed) - before,
            "That is the new score. Subtract the old one.": after,
        },
    )


@exercise(
    "Polish firms below a cut-off",
    "Use data/polish_scores.csv, which the lecture reads into the table named firms. A bank refuses every "
    "firm whose Z' is below {cut_off:.2f}, and accepts a firm at exactly that score. What share of the "
    "refused firms failed?",
    hint="Add up both columns over the rows whose score is below the cut-off. In a spreadsheet, use "
    "SUMIF. In Python, it is firms[firms.index < 1.23].sum(), with your cut-off in place of 1.23.",
    unit="rate",
    cut_off=between(0.5, 2.25, 0.25),
)
def polish(cut_off: float) -> Solution:
    path = Path(__file__).parents[1] / "data" / "polish_scores.csv"
    firms = pd.read_csv(path, comment="#", index_col="score")
    survived, failed = firms[firms.index < cut_off].sum()
    return Solution(
        failed / (survived + failed),
        f"Below the cut-off, {failed} firms failed and {survived:,} survived: "
        f"{failed} / {survived + failed:,}.",
        {
            "Divide by all the refused firms, including those that failed.": failed / survived,
            "That is the share of all failures that were refused. Divide by the refused firms.": failed
            / firms["failed"].sum(),
            "You divided by the whole sample. Divide by the refused firms.": failed
            / firms.sum().sum(),
        },
    )


two_industries = Judgement(
    "A wholesaler and a hotel",
    "A wholesaler has a Z' of 3.1 and a hotel has a Z' of 1.2. What should a lender do next?",
    right={
        "Compute Z'' for both firms, and compare them again": "Z' rewards asset turnover, which is "
        "high in wholesale and low in hotels, sound or not. Z'' leaves it out."
    },
    wrong={
        "Prefer the wholesaler, since it is in the safe zone": "Those zones were set on "
        "manufacturers. Turnover alone could explain the whole gap between these two firms.",
        "Read the same two scores against the zones of Z''": "The zones of Z'' belong to other "
        "weights. The scores must be computed again.",
        "Add 3.25 to both scores, to allow for their industries": "The 3.25 turns Z'' into the "
        "emerging-market score. Adding it to both leaves the gap as it was.",
    },
)

another_market = Judgement(
    "The same score in another market",
    "In the Polish sample 6.9% of all firms failed, and 22% of those in the distress zone. In your "
    "market 1% fail, and the score has the same error rates. What share of the distress zone "
    "will fail?",
    right={
        "Far fewer than 22%, but clearly more than 1%": "Of 10,000 firms, about 47 failures and "
        "1,217 survivors are in the zone. That is 3.7%, nearly four times the usual risk."
    },
    wrong={
        "About 22%, since the error rates are the same": "The error rates are shares of each group. "
        "With fewer failures, false alarms make up more of the zone.",
        "About 47%, the share of failures that it catches": "That is the probability of a bad score "
        "given failure. We need the probability of failure given a bad score.",
        "About 1%, since failure is too rare to predict": "A failing firm is still almost four "
        "times as likely as a survivor to be in the zone, so the score still tells you something.",
    },
)

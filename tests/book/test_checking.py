"""The book's scripts judge a typed answer as the notebook does."""

import csv
import random
from dataclasses import asdict
from pathlib import Path

import pytest

from coclib.classroom import Solution
from coclib.classroom.answer_key import UNITS, AnswerKey
from coclib.classroom.notebook import exercise_files, load_exercises
from tests import browser
from tests.course import ROOT
from tools.book.exercises import key_data, rules

KEYS = {
    "rate": AnswerKey("rate", Solution(0.125, "The working.", {"You left out the tax.": 0.07586})),
    "amount": AnswerKey("amount", Solution(1250, "The working.", {"You left out growth.": 1000})),
    "roomy": AnswerKey(
        "number", Solution(2, "The working.", {"You rounded the beta.": 2.01}), 0.02
    ),
    "nil": AnswerKey("number", Solution(0, "The working.")),
}
with Path(__file__).with_name("typed_answers.csv").open(encoding="utf-8") as file:
    CASES = list(csv.DictReader(file))


def in_python(key, texts):
    return [asdict(key.check_typed(text)) for text in texts]


@pytest.fixture(scope="module")
def in_chromium(chromium):
    with browser.chromium_page() as page:
        for name in ("exercise-arithmetic.js", "exercise-answer-key.js"):
            page.add_script_tag(path=ROOT / "tools/book/static" / name)
        yield lambda key, texts: page.evaluate(
            "([key, rules, texts]) => texts.map(text => new CoclibAnswerKey(key, rules).checkTyped(text))",
            [key_data(key), rules(key.unit), texts],
        )


@pytest.mark.parametrize("edition", ["notebook", "book"])
def test_the_table_of_cases(edition, request):
    judge = in_python if edition == "notebook" else request.getfixturevalue("in_chromium")
    for case in CASES:
        (said,) = judge(KEYS[case["key"]], [case["typed"]])
        start = said["text"][: len(case["reply"])]
        assert (said["status"], start) == (case["status"], case["reply"]), case["typed"]


def differences(in_chromium, key, texts):
    both = zip(texts, in_python(key, texts), in_chromium(key, texts))
    return [(text, ours, theirs) for text, ours, theirs in both if ours != theirs]


def attempts(key, chance):
    """The answer and each mistake: rounded, at each edge of the tolerance, and with the usual slips."""
    unit = UNITS[key.unit]
    for target in map(float, [key.solution.value, *key.solution.mistakes.values()]):
        edges = [key.tolerance(target), key.room, key.room + unit.tolerance / 2, abs(target) / 100]
        values = [target + edge * side for edge in edges for side in (-1.001, -0.999, 0.999, 1.001)]
        values += [target * factor for factor in (1, -1, 100, 0.01, 1e3, 1e-3, 1e6, 1e-6)]
        values += [target * chance.uniform(0.9, 1.1) for _ in range(3)]
        yield from map(repr, values)
        for text in (format(target, unit.spec), f"{target:.3f}", f"{target:.2%}", f"{target:.3%}"):
            yield from (text, text.translate(str.maketrans(".,", ",.")))


@pytest.mark.parametrize("name", exercise_files(ROOT))
def test_every_exercise_is_judged_alike(in_chromium, name):
    chance = random.Random(name)
    for exercise in load_exercises(exercise_files(ROOT)[name]).values():
        for key in (exercise.key, exercise.for_student(chance.random()).key):
            assert differences(in_chromium, key, list(attempts(key, chance))) == [], exercise.title


NUMBERS = ["1", "2", "0", "12", "250", "0.5", "1,250", "1.250", "12,5", ".5", "1e3", "1'000", "7%"]
PIECES = [
    *NUMBERS,
    *"+-*/^()[].,%  x×·÷−–²³√€$='’e#_\t\u00a0٣３é😀",
    "**",
    "euro",
    "years",
    "times",
]
PIECES += ["max(", "min(", "sqrt(", "exp(", "ln(", "N(", ", ", "000", "9" * 30, "1e99"]


def arithmetic(chance, depth=3):
    if depth == 0 or chance.random() < 0.2:
        return chance.choice(NUMBERS)
    forms = ["{} + {}", "{}-{}", "{} x {}", "{}/{}", "({})^{}", "-{}", "{}({})", "({})²"]
    forms += ["max({}, {})", "min({},{})", "sqrt({})", "ln({})", "exp({})", "N({})"]
    return chance.choice(forms).format(arithmetic(chance, depth - 1), arithmetic(chance, depth - 1))


def test_whatever_is_typed_is_read_alike(in_chromium):
    chance = random.Random(1)
    texts = ["".join(chance.choices(PIECES, k=chance.randint(1, 6))) for _ in range(6000)]
    for _ in range(3000):
        text = arithmetic(chance)
        place = chance.randint(0, len(text))
        texts += [text, text[:place] + chance.choice(PIECES) + text[place:]]
    texts += ["1" * 59, "1" * 60, "1+" * 149 + "10", "1+" * 150 + "1", "(" * 149 + "1" + ")" * 149]
    assert differences(in_chromium, KEYS["amount"], texts) == []
    readable = [said for said in in_python(KEYS["amount"], texts) if said["status"] != "unreadable"]
    assert len(readable) > 3000

import hashlib

import numpy as np
import pytest

from coclib import InputError
from coclib.classroom import Solution, between, exercise, start_lecture


@exercise("Debt", "Rate {rate}?", hint="Think.", unit="rate", rate=between(0.05, 0.149, 0.001))
def after_tax(rate):
    return Solution(rate * 0.6, "Times 0.6.", {"You forgot the tax shield.": rate})


@pytest.mark.parametrize(
    ("factor", "words"),
    [
        (100, "percentage"),
        (-1, "sign"),
        (1 / 0.6, "tax shield"),
        (100 / 0.6, "tax shield. Also"),
        (1.008, "Within 1%"),
        (3, "Too high"),
    ],
)
def test_feedback_names_the_mistake(factor, words):
    feedback = after_tax.check(after_tax.answer * factor)
    assert not feedback.correct
    assert words in feedback.text


@pytest.mark.parametrize("answer", ["5%", [1, 2], (0, 5), True, np.nan, 10**400, np.ones(3), len])
def test_what_is_not_a_number_is_explained_not_raised(answer):
    assert after_tax.check(answer).status == "unreadable"


def test_an_unanswered_exercise_gives_nothing_away():
    assert after_tax.check(...).status == after_tax.check(None).status == "unanswered"
    assert "0.6" not in repr(after_tax) + repr(after_tax.check(...)) + repr(after_tax.hint())
    assert "Times 0.6" in repr(after_tax.solution())


def test_an_id_fixes_the_numbers_on_any_machine():
    index = int(hashlib.sha256(b"s123|Debt|rate|0").hexdigest(), 16) % 100
    assert after_tax.for_student(" S123 ").given == {"rate": pytest.approx(0.05 + index / 1000)}
    assert after_tax.for_student(7).given == after_tax.for_student("7").given


def test_a_moved_notebook_still_finds_its_exercises(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exercises = start_lecture("00")
    assert exercises[1].title == "A bakery"
    with pytest.raises(InputError, match="from 1 to"):
        exercises[0]

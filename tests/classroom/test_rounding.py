"""A student who rounds every step to four decimals earns the mark; one who errs does not."""

import ast
import inspect
import textwrap
import warnings

import pytest

from coclib.classroom import Solution, exercise
from coclib.classroom.course import course_root
from coclib.classroom.notebook import exercise_files, load_exercises

FILES = exercise_files(course_root())
PLACES = {"rate": 4, "amount": 2, "number": 3}


class RoundAssignments(ast.NodeTransformer):
    """As on paper: each figure that gets a name is written down to four decimals."""

    def visit_Assign(self, node):
        node.value = ast.Call(ast.Name("_on_paper", ast.Load()), [node.value], [])
        return node


class RoundEveryStep(ast.NodeTransformer):
    def visit_BinOp(self, node):
        return ast.Call(ast.Name("_on_paper", ast.Load()), [self.generic_visit(node)], [])


def on_paper(value):
    if isinstance(value, tuple):
        return tuple(map(on_paper, value))
    return round(value, 4) if isinstance(value, float) else value


def worked_by_hand(solve, way):
    tree = ast.parse(textwrap.dedent(inspect.getsource(solve)))
    tree.body[0].decorator_list = []
    names = solve.__globals__ | {"_on_paper": on_paper}
    exec(compile(ast.fix_missing_locations(way().visit(tree)), "<paper>", "exec"), names)
    return names[solve.__name__]


@pytest.mark.slow
@pytest.mark.parametrize("name", FILES)
def test_rounded_working_is_right_and_each_mistake_is_named(name):
    for general in load_exercises(FILES[name]).values():
        ways = [worked_by_hand(general._solve, way) for way in (RoundAssignments, RoundEveryStep)]
        for student_id in range(20):
            own, places = general.for_student(student_id), PLACES[general.unit]
            for solve in [] if "keep six decimals" in own.question else ways:
                with warnings.catch_warnings(action="ignore"):
                    answer = round(solve(**own.given).value, places)
                assert own.check(answer).correct, (own.number, student_id, answer)
            for text, wrong in own.key.solution.mistakes.items():
                verdict = own.check(round(wrong, places))
                assert not verdict.correct, (own.number, student_id, text)


def test_the_room_follows_the_exercise():
    @exercise("Perpetuity", "{rate}?", hint="", rate=[0.03])
    def perpetuity(rate):
        return Solution(1000 / (rate / 0.7), "")

    # 0.0429 for 0.042857 gives 23,310.02, where the answer is 23,333.33.
    assert perpetuity.check(23310.02).correct and not perpetuity.check(23250).correct

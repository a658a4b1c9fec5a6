"""Each check accepts its solution and rejects wrong answers, with the right hint.

That the lessons' own solution cells pass is shown by running them: each asserts its check.
"""

import math
import re

import numpy as np
import pytest
import sympy as sp

import uavcov as uc
from tests.lessons import LESSONS, read, tagged
from uavcov.classroom import check
from uavcov.classroom.exercises import EXERCISES


@pytest.mark.parametrize("name", EXERCISES)
def test_solution_mistakes_and_a_near_miss(name):
    exercise = EXERCISES[name]
    solution = exercise.solution()
    assert check(name, solution).correct
    near = (
        solution * 1.001
        if isinstance(solution, sp.Expr)
        else solution + 1.5 * exercise.tolerance + 1e-6
    )
    assert check(name, near).correct is False
    assert exercise.mistakes
    for hint, mistake in exercise.mistakes.items():
        feedback = check(name, mistake())
        assert feedback.correct is False
        assert hint in feedback.text


@pytest.mark.parametrize("name", EXERCISES)
def test_no_answer_raises(name):
    assert check(name, ...).correct is None
    for odd in ["0.5", [1, 2], math.nan, object(), True, sp.Function("f")(1), sp.zoo, np.ones(3)]:
        assert check(name, odd).correct is False


def test_a_simulated_estimate_will_do_for_its_mean():
    one_at_a_time = uc.examples.HEATH_CASE_II.replace(transit=3, max_in_flight=1)
    assert check("5.2", uc.simulate(one_at_a_time).etos).correct


def test_any_equivalent_expression_is_accepted():
    T, rate, x = sp.symbols("T lambda x")  # the student's own symbols, with no assumptions
    for form in [
        sp.exp(rate * T) - 1,
        (1 - sp.exp(-rate * T)) / sp.exp(-rate * T),
        2 * sp.exp(rate * T / 2) * sp.sinh(rate * T / 2),
        sp.Integral(rate * sp.exp(rate * x), (x, 0, T)),
        sp.Eq(sp.Symbol("n"), sp.exp(rate * T) - 1.0),
    ]:
        assert check("3.1", form).correct


def test_each_exercise_is_in_a_lesson_with_its_solution_and_tolerance():
    found = []
    for path in LESSONS:
        notebook = read(path)
        for cell in tagged(notebook, "exercise"):
            position = notebook.cells.index(cell)
            question, solution = notebook.cells[position - 1], notebook.cells[position + 1]
            (name,) = re.findall(r'check\("(.*)"', cell.source)
            found.append(name)
            assert f"### Exercise {name}\n" in question.source
            assert f'assert check("{name}"' in re.sub(r"\(\s+", "(", solution.source)
            assert solution.metadata.jupyter.source_hidden
            if tolerance := EXERCISES[name].tolerance:
                assert re.search(f"within {tolerance:g}|exactly", question.source)
    assert found == list(EXERCISES)

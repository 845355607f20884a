from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

from fdlab.gallery import Lab, Sheet
from fdlab.gallery._records import Report


def use(method, *arguments, **options):
    report = Report("id", "title", Path("course/script.py"))
    getattr(Sheet(Figure(), report), method)(*arguments, **options)
    return report


def check(method, *arguments, **options):
    return use(method, "claim", *arguments, **options).checks[0]


# A check, its other arguments, a value that passes, and one that just fails.
CASES = [
    ("close", (1,), {"atol": 0.1}, 1.09, 1.11),
    ("close", (-10,), {"rtol": 0.1}, -10.9, -8.9),
    ("close", ([1, 2],), {"atol": 0.1}, [1, 2], [2, 1]),
    ("below", (1,), {}, [0, 0.99], [0, 1]),
    ("above", (1,), {}, [2, 1.01], [2, 1]),
    ("between", (0, 1), {}, [0, 1], [0, 1.01]),
    ("between", (0, 1), {}, 0.5, -0.01),
    ("increasing", (), {}, [1, 2, 3], [1, 2, 2]),
    ("decreasing", (), {}, [3, 2, 1], [3, 1, 2]),
    ("digits", ("0.7067",), {}, 0.70674, 0.70676),
    ("digits", ("1.20e-3 33",), {}, [1.204e-3, 33], [1.206e-3, 33]),
    ("digits", ("0.0000 0.12",), {}, [-1e-9, 0.125], [-1e-4, 0.125]),
    ("equal", (33,), {}, np.int64(33), 34),
    ("equal", ([Fraction(1, 2), 1],), {}, [0.5, 1], [0.5, 2]),
]


@pytest.mark.parametrize(("method", "arguments", "options", "good", "bad"), CASES)
def test_checks_pass_and_fail(method, arguments, options, good, bad):
    assert check(method, good, *arguments, **options).passed is True
    assert check(method, bad, *arguments, **options).passed is False
    for poison in (np.nan, np.inf, -np.inf):
        for place in (0, -1):
            spoilt = np.array(good, dtype=float)
            spoilt.flat[place] = poison
            result = check(method, spoilt, *arguments, **options)
            assert result.passed is False
            assert isinstance(result.measured, str)  # as JSON has no such numbers


def test_nan_is_never_expected():
    assert not check("close", 1, np.nan, atol=1).passed
    assert not check("below", 1, np.nan).passed
    assert not check("between", 1, 0, np.nan).passed
    assert not check("equal", np.nan, np.nan).passed


def test_the_worst_value_is_reported():
    result = check("close", [1, 2.5, 3], [1, 2, 3], atol=0.1)
    assert (result.measured, result.expected) == (2.5, "2 ± 0.1 (worst of 3)")


@pytest.mark.parametrize(
    ("method", "arguments"),
    [
        ("below", ([], 1)),
        ("increasing", ([1],)),
        ("digits", ([1, 2], "1")),
        ("digits", (1, "-")),
        ("close", ([1, 2], [[1], [2]])),
    ],
)
def test_a_check_of_nothing_or_of_mismatched_values_is_refused(method, arguments):
    with pytest.raises(ValueError, match=r"measured|printed|expected"):
        check(method, *arguments)


def test_a_table_shows_printed_values_only_where_they_differ():
    rows = [["p", 0.47731, 1 / 3], ["q", 2.004, 7]]
    report = use("table", "abc", rows, formats=".2f", printed="p 0.4473 - \n - 2.00 7")
    assert report.tables[0].as_text()[1:] == [
        ["p", "0.4773 (printed 0.4473)", "0.33"],
        ["q", "2.00", "7"],
    ]
    with pytest.raises(ValueError, match="each of the 2 columns"):
        use("table", "ab", rows)


@pytest.mark.parametrize("id", ["", "../up", "a b", 3, "taken"])
def test_an_id_is_a_plain_new_name(id):
    lab = Lab()
    lab.figure("taken", "title")(print)
    with pytest.raises(ValueError, match="id"):
        lab.figure(id, "title")(print)

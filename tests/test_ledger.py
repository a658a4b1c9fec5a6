"""The ledger runs, and its verdicts are computed."""

import pytest

import uavcov as uc
from uavcov.published.claims import CHANGED, REPRODUCED, UNEXPLAINED, Claim, Range, printed


@pytest.fixture(scope="module")
def ledger():
    return uc.ledger()


@pytest.mark.parametrize(
    ("text", "values", "verdict"),
    [
        ("0.52", [0.5249], REPRODUCED),
        ("0.52", [0.5251], UNEXPLAINED),
        ("0.520", [0.5249], UNEXPLAINED),
        ("0.52", [0.6, 0.52], CHANGED),
        ("3.968E-03", [0.0039683], REPRODUCED),
        ("0.50..0.51", [Range(0.52, 0.512, 0.53)], REPRODUCED),
        ("0.500..0.510", [Range(0.52, 0.512, 0.53)], UNEXPLAINED),
    ],
)
def test_a_verdict_follows_from_the_numbers(text, values, verdict):
    attempts = {f"try {value}": lambda value=value: value for value in values}
    assert Claim("", "", printed(text), attempts).judge()[0] == verdict


@pytest.mark.parametrize(
    ("where", "allowed"),
    [
        ("Section 2, analytic", {REPRODUCED}),
        ("Section 3", {REPRODUCED}),
        ("Section 4 by T, analytic", {CHANGED}),
        ("Section 4 by T, simulation", {REPRODUCED}),
        ("Appendix III", {REPRODUCED, CHANGED}),
        ("Appendix II, paths = 1, network", {UNEXPLAINED}),
        ("Table 7, analytic", {CHANGED}),
        ("Table 7, UAVSim", {REPRODUCED}),
        ("Table 9", {REPRODUCED, CHANGED}),
        ("Table 19", {REPRODUCED, CHANGED}),
        ("Table 22", {REPRODUCED, CHANGED}),
        ("Table 27", {CHANGED}),
        ("Table A-2", {REPRODUCED, CHANGED}),
        ("Table 1, availability", {CHANGED}),
        ("Figure 5", {REPRODUCED}),
    ],
)
def test_the_verdicts_that_the_errata_describe(ledger, where, allowed):
    assert set(ledger[ledger["where"].str.startswith(where)]["verdict"]) == allowed


def test_uavsims_first_interval_needs_the_double_count(ledger):
    row = ledger.set_index(["where", "case"]).sort_index().loc["Table 9, UAVSim", "T = 1"]
    assert "overlaps summed" in row["inputs"]


def test_every_row_has_a_value_and_is_listed_once(ledger):
    assert ledger["recomputed"].notna().all()
    assert not ledger.duplicated(["source", "where", "case"]).any()


def test_an_unknown_place_is_refused():
    with pytest.raises(ValueError, match="where"):
        uc.ledger("Heath", "Table 99")

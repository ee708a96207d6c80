"""Pseudo-thresholds and suppression factors, from rows whose answers are known."""

import json

import numpy as np
import pytest
import sinter

from demforge.cli import main
from demforge.studies import find_pseudo_thresholds, find_suppression
from demforge.studies.statistics import statistics_text

CROSSING = 0.0062
pytestmark = pytest.mark.filterwarnings("ignore:the metadata have no 'r'")


def rows(rng, rates=(0.003, 0.0045, 0.007, 0.01), *, k=12, rounds=6, d=6, bend=0, shots=20_000):
    """Each observable flips in each round, independently, so that a round fails at a known rate."""
    found = []
    for p in rates:
        per_round = (1 - (1 - p) ** k) * (p / CROSSING) ** (d / 2 - 1 + bend * np.log(p / CROSSING))
        flip = (1 - (1 - 2 * (1 - (1 - per_round) ** (1 / k))) ** (rounds or 1)) / 2
        metadata = {"k": k, "d": d, "p": p} | ({"r": rounds} if rounds else {})
        errors = int(rng.binomial(shots, 1 - (1 - flip) ** k))
        found.append(
            sinter.TaskStats(strong_id=f"{d}{p}", decoder="mine", json_metadata=metadata, shots=shots, errors=errors)
        )
    return found


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"k": 1, "rounds": None},
        {"bend": -0.7},
        {"rates": (0.005, 0.008)},
        {"rates": np.linspace(0.005, 0.008, 13).tolist(), "shots": 2000},
    ],
)
def test_the_error_covers_a_known_crossing(settings):
    rng = np.random.default_rng(0)
    found = [find_pseudo_thresholds(rows(rng, **settings))[0] for _ in range(100)]
    misses = np.array([abs(each.threshold - CROSSING) / each.stderr for each in found])
    assert (misses < 1).mean() > 0.55 and (misses < 2).mean() > 0.9
    assert np.median([each.stderr for each in found]) < 0.05 * CROSSING


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"rates": (0.001, 0.002, 0.004)}, "not clearly above the line of 12 unprotected qubits up to p = 0.004"),
        ({"rates": (0.008, 0.01)}, "not clearly below the line of 12 unprotected qubits down to p = 0.008"),
        ({"rates": (0.0002, 0.008), "d": 12}, "crosses between p = 0.0002 and 0.008"),
    ],
)
def test_a_curve_that_does_not_cross_says_so(settings, words):
    (found,) = find_pseudo_thresholds(rows(np.random.default_rng(0), **settings))
    assert found.threshold is None and words in str(found)


def test_the_command_has_an_entry_for_each_curve(tmp_path, capsys):
    rng = np.random.default_rng(0)
    (path := tmp_path / "stats.csv").write_text(statistics_text(rows(rng) + rows(rng, (0.001, 0.002), d=8)))
    assert main(["threshold", "--in", str(path), "--pseudo", "--json"]) == 0
    crossing, none = json.loads(capsys.readouterr().out)
    assert crossing["threshold"] == pytest.approx(CROSSING, rel=0.02) and crossing["per"] == "round"
    assert none["threshold"] is None and "add higher rates" in none["reason"]


def test_suppression_is_of_one_qubit_in_one_round_for_two_units_of_distance(tmp_path, capsys):
    rng, rates = np.random.default_rng(1), (0.0001, 0.002)
    both = rows(rng, rates, d=4, rounds=4, k=2, shots=10**7) + rows(rng, rates, d=8, rounds=8, k=6, shots=10**7)
    bound, found = find_suppression(both)
    assert abs(found.factor - CROSSING / 0.002) < 3 * found.stderr < 0.1
    assert bound.stderr is None and 1 < bound.factor < CROSSING / 0.0001
    (path := tmp_path / "stats.csv").write_text(statistics_text(both))
    assert main(["threshold", "--in", str(path), "--suppression"]) == 0
    assert "suppression factor at least" in capsys.readouterr().out


def test_what_the_metadata_lack_is_said():
    bare = rows(np.random.default_rng(0), k=1, rounds=None)
    for row in bare:
        del row.json_metadata["k"]
    with pytest.warns(UserWarning) as caught:
        find_pseudo_thresholds(bare)
    assert {str(each.message)[:24] for each in caught} == {"the metadata have no 'k'", "the metadata have no 'r'"}


def test_points_with_no_suppression_factor_are_counted():
    rng = np.random.default_rng(0)
    with pytest.warns(UserWarning, match="1 of the points give no suppression factor"):
        assert len(find_suppression(rows(rng, (0.003, 0.004), d=4) + rows(rng, (0.004,), d=6))) == 1


def test_a_path_stands_for_its_rows(tmp_path):
    (tmp_path / "stats.csv").write_text(statistics_text(rows(np.random.default_rng(0))))
    assert find_pseudo_thresholds(tmp_path)[0].threshold == pytest.approx(CROSSING, rel=0.02)
    with pytest.raises(TypeError, match="TaskStats"):
        find_pseudo_thresholds([3])

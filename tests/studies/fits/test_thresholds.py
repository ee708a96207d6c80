"""Thresholds and plots from statistics files."""

import csv
import io
import json

import numpy as np
import pytest
import sinter

from demforge.circuits import Noise, bb_code, memory_circuit, plan_experiments
from demforge.cli import main
from demforge.studies import NoCrossingError, find_thresholds, read_statistics
from demforge.studies.statistics import rate_per
from support import count_failures


def rows(
    threshold=0.1, *, rates=(0.09, 0.095, 0.1, 0.105, 0.11), size_key="d", decoder="mine", seed=0, more=lambda d, p: {}
):
    rng, found = np.random.default_rng(seed), []
    for d in (8, 12, 16):
        for p in rates:
            metadata = {size_key: d, "p": p} | more(d, p)
            errors = int(rng.binomial(50_000, 0.75 / (1 + np.exp(0.7 - 12 * (p - threshold) * d**0.7))))
            found.append(
                sinter.TaskStats(
                    strong_id=f"{decoder}{metadata}".replace(",", ""),
                    decoder=decoder,
                    json_metadata=metadata,
                    shots=50_000,
                    errors=errors,
                )
            )
    return found


def text_of(statistics):
    return "\n".join([sinter.CSV_HEADER, *(row.to_csv_line() for row in statistics), ""])


def test_the_toric_code_has_its_known_threshold():
    statistics = []
    for size in (8, 12, 16):
        for p in (0.095, 0.1, 0.105, 0.11):
            errors = count_failures(
                "symatch", memory_circuit(bb_code("toric", size=size), noise=Noise("code_capacity", p=p)), 20_000
            )
            statistics.append(
                sinter.TaskStats(
                    strong_id=f"{size} {p}",
                    decoder="symatch",
                    json_metadata={"d": size, "p": p},
                    shots=20_000,
                    errors=errors,
                )
            )
    assert find_thresholds(statistics)[0].fit.threshold == pytest.approx(0.103, abs=0.002)  # Wang et al. have 10.31%.


def test_each_family_gets_its_own_fit():
    statistics = [
        *rows(0.097, more=lambda d, p: {"basis": "X", "n": d * d, "r": 2 * d, "q": p}),
        *rows(0.103, size_key="n", more=lambda d, p: {"basis": "Z", "torus": f"{d}x{d}"}),
        *rows(0.1, decoder="other"),
        *rows(0.2, decoder="too good"),
    ]
    with pytest.warns(UserWarning, match="no threshold for too good"):
        found = {(each.curves.name, each.curves.size_key): each.fit.threshold for each in find_thresholds(statistics)}
    assert found == pytest.approx(
        {("mine, basis=X", "d"): 0.097, ("mine, basis=Z", "n"): 0.103, ("other", "d"): 0.1}, abs=0.001
    )


def test_rates_far_from_the_crossing_are_dropped():
    (found,) = find_thresholds(rows(rates=(0.01, 0.05, 0.09, 0.095, 0.1, 0.105, 0.11, 0.2, 0.3)))
    assert found.fit.threshold == pytest.approx(0.1, abs=0.001) and 0.3 not in found.to_dict()["rates"]


@pytest.mark.parametrize("seed", range(30))
def test_curves_that_only_saturate_together_have_no_crossing(seed):
    with pytest.raises(NoCrossingError):
        find_thresholds(rows(rates=(0.12, 0.15, 0.2, 0.3, 0.4), seed=seed))


def test_two_circuits_at_one_point_are_not_mixed():
    with pytest.raises(ValueError, match="differ in r; choose with --where"):
        find_thresholds(rows(more=lambda d, p: {"r": d}) + rows(more=lambda d, p: {"r": 2 * d}))


def test_the_commands_read_any_keys(tmp_path, capsys):
    (path := tmp_path / "stats.csv").write_text(
        text_of(rows(size_key="L", more=lambda d, p: {"qubits": d * d, "eta": float("inf")})).replace(
            '""p""', '""rate""'
        )
    )
    flags = ["--in", str(path), "--size_key", "L", "--rate_key", "rate"]
    assert main(["threshold", *flags, "--json", "--where", "eta=inf", "decoder=mine"]) == 0
    (found,) = json.loads(capsys.readouterr().out, parse_constant=pytest.fail)
    assert abs(found["threshold"] - 0.1) < 3 * found["stderr"] < 0.003
    assert main(["plot", *flags, "--collapse", "--out", str(tmp_path / "a.png")]) == 0
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    assert main(["plot", *flags, "--per", "round", "--out", str(tmp_path / "b.svg")]) == 2
    assert main(["threshold", "--in", str(path)]) == 2
    assert "--rate_key" in capsys.readouterr().err and not (tmp_path / "b.svg").exists()


@pytest.mark.parametrize(
    ("unit", "words"), [("shot", "per shot"), ("round", "per round"), ("qubit", "per logical qubit")]
)
def test_the_axis_names_its_unit(tmp_path, unit, words):
    (tmp_path / "stats.csv").write_text(text_of(rows(more=lambda d, p: {"r": d, "k": 2, "note": "$a_$"})))
    assert main(["plot", "--in", str(tmp_path / "stats.csv"), "--per", unit, "--out", str(tmp_path / "a.svg")]) == 0
    assert words in (tmp_path / "a.svg").read_text()


def test_units_follow_from_independent_failures():
    row = sinter.TaskStats(strong_id="a", decoder="a", json_metadata={"r": 12, "k": 12})
    assert rate_per("qubit", row, 1 - 0.99**12) == pytest.approx(0.01)
    assert rate_per("round", row, 0.6) == pytest.approx(1 - 0.4 ** (1 / 12), rel=0.05)


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.replace("\n", "\r\r").encode(),
        lambda text: b"R\xe9sultats\n" + text.encode(),
        lambda text: text.rstrip().encode(),
        lambda text: (text + sinter.CSV_HEADER + "\n").encode(),
        lambda text: re_delimit(text, ";").encode(),
        lambda text: re_delimit(text, "\t").encode(),
    ],
)
def test_files_as_people_save_them(tmp_path, save):
    (tmp_path / "stats.csv").write_bytes(save(text_of(rows())))
    assert read_statistics(tmp_path / "stats.csv") == rows()


def re_delimit(text, delimiter):

    csv.writer(result := io.StringIO(), delimiter=delimiter).writerows(csv.reader(text.splitlines()))
    return result.getvalue()


def test_a_broken_line_in_the_middle_is_refused(tmp_path):
    lines = text_of(rows()).split("\n")
    (tmp_path / "stats.csv").write_text("\n".join([*lines[:3], lines[3][:50], *lines[4:]]))
    with pytest.raises(ValueError, match="line 4"):
        read_statistics(tmp_path / "stats.csv")


def test_two_families_on_different_rates_are_not_mixed():
    short = rows(0.097, rates=(0.09, 0.095, 0.1, 0.105), more=lambda d, p: {"r": d})
    long = rows(0.103, rates=(0.096, 0.101, 0.106, 0.111), more=lambda d, p: {"r": 2 * d})
    with pytest.raises(ValueError, match="differ in r, so they are not one curve"):
        find_thresholds(short + long)


@pytest.mark.parametrize("also_tied", [False, True])
def test_a_fixed_q_keeps_the_point_where_p_equals_it(also_tied):
    tied = rows(rates=(0.09, 0.095, 0.105, 0.11), more=lambda d, p: {"q": p}) if also_tied else []
    found = find_thresholds(rows(more=lambda d, p: {"q": 0.1}) + tied)
    assert [len(each.curves.rows) for each in found] == [15] * (1 + also_tied)


def test_counts_in_the_metadata_are_whole_numbers_of_any_type():
    def per_round(**metadata):
        return rate_per("round", sinter.TaskStats(strong_id="a", decoder="a", json_metadata=metadata), 0.1)

    assert per_round(r=3.0, k=2.0) == per_round(r=3, k=2)
    for k in ("two", 0, None, float("nan")):
        with pytest.raises(ValueError, match="whole number 'k'"):
            per_round(r=3, k=k)


@pytest.mark.parametrize(
    ("settings", "rounds"),
    [
        ({"schedule": "ZX", "repeats": 3}, 3),
        ({"schedule": "ZX"}, 4),
        ({"schedule": "Z2X2", "repeats": 3}, 6),
        ({"schedule": "Z2X2", "repeats": 3, "serial": True}, 9),
        ({"schedule": "ZIX", "repeats": 1}, 1.5),
        ({"schedule": "IXZX,ZXIX", "repeats": 2}, 4),
        ({"schedule": "(ZX)^20", "repeats": 1}, 20),
        ({"schedule": "Z2X2", "noise": "code_capacity"}, 1),
    ],
)
def test_a_round_is_two_letters_of_any_word(settings, rounds):
    (experiment,) = plan_experiments("subsystem-toric", **{"size": 4, "noise": "depolarizing", "p": 0.01} | settings)
    metadata = sinter.comma_separated_key_values(experiment.file_name)
    row = sinter.TaskStats(strong_id="a", decoder="a", json_metadata=metadata)
    assert rate_per("round", row, 1e-4) == pytest.approx(1e-4 / rounds, rel=1e-3)


@pytest.mark.parametrize("metadata", [{"r": 4}, {"rounds": 4}, {"r": 4, "schedule": "hook", "repeats": 2}])
def test_other_rounds_are_taken_as_written(metadata):
    row = sinter.TaskStats(strong_id="a", decoder="a", json_metadata=metadata)
    assert rate_per("round", row, 1e-4) == pytest.approx(2.5e-5, rel=1e-3)


def test_an_exponent_in_qubits_says_so_everywhere_in_ascii(tmp_path, capsys):
    (path := tmp_path / "stats.csv").write_text(text_of(rows(size_key="side", more=lambda d, p: {"n": 2 * d * d})))
    assert main(["threshold", "--in", str(path), str(path), "--json"]) == 0
    (found,) = json.loads(capsys.readouterr().out)
    assert found["nu_in"] == "n" and found["nu"] == pytest.approx(2 / 0.7, rel=0.1) and found["shots"] == 750_000
    words = f"nu = {found['nu']:.2f} in n (if n grows as L^D"
    assert main(["threshold", "--in", str(path)]) == 0
    assert words in (sentence := capsys.readouterr().out) and sentence.isascii()
    assert main(["plot", "--in", str(path), "--collapse", "--out", str(tmp_path / "a.svg")]) == 0
    assert words in (tmp_path / "a.svg").read_text()

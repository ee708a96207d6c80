"""No shot is lost or counted twice, whatever happens to the files. The collector is a stand-in, to be quick."""

import json
import random
import shutil
import warnings

import pytest
import sinter

from demforge.cli import main
from demforge.studies import read_statistics, sweep, sweep_status
from demforge.studies.sweeps import _sweep
from demforge.studies.sweeps._parts import PartWriter
from support import ROOT


class Killed(BaseException):
    pass


class Study:
    """A sweep of two tasks, whose collector writes rows of ten shots and can be killed with no last merge."""

    def __init__(self, folder, monkeypatch):
        self.spec, self.out, self.collected, self._rows_left = folder / "spec.toml", folder / "out", 0, None
        self.on_row = lambda part: None
        for name in "ab":
            (folder / f"t={name}.stim").write_text("X_ERROR(0.1) 0\nM 0\nOBSERVABLE_INCLUDE(0) rec[-1]\n")
        self.set_budget(100)
        monkeypatch.setattr(_sweep, "collect", self._collect)
        names = random.Random(0)
        monkeypatch.setattr("secrets.token_hex", lambda size: names.randbytes(size).hex())

    def set_budget(self, shots):
        self.spec.write_text(f'decoders = "vacuous"\nmax_shots = {shots}\ncircuits = [{{files = "*.stim"}}]')

    def run(self, *, kill_after=None):
        self._rows_left = kill_after
        try:
            sweep(self.spec, out_dir=self.out)
        except Killed as killed:
            for path, content in killed.args[0].items():
                path.write_bytes(content)

    def merged(self):
        sweep_status(self.spec, out_dir=self.out, merge=True)
        return [row.shots for row in sinter.read_stats_from_csv_files(self.out / "stats.csv")]

    def parts(self):
        return sorted(self.out.glob("parts/*.csv"))

    def _collect(self, shares, part, workers, **_):
        writer = PartWriter(part)
        for share in shares:
            for start in range(0, share.shots, 10):
                if self._rows_left == 0:
                    raise Killed({path: path.read_bytes() for path in self.out.glob("*.*")})
                self._rows_left = self._rows_left and self._rows_left - 1
                shots, name = min(10, share.shots - start), share.metadata["t"]
                writer.append(
                    sinter.TaskStats(
                        strong_id=name, decoder="vacuous", json_metadata={"t": name}, shots=shots, errors=1
                    )
                )
                self.collected += shots
                self.on_row(part)


@pytest.fixture
def study(tmp_path, monkeypatch):
    return Study(tmp_path, monkeypatch)


def zeroed(content, start, end):
    return content[:start] + bytes(end - start) + content[end:]


DAMAGE = {
    "missing": lambda path: path.unlink(),
    "empty": lambda path: path.write_bytes(b""),
    "half": lambda path: path.write_bytes(path.read_bytes()[:500]),
    "zero tail": lambda path: path.write_bytes(path.read_bytes() + bytes(64)),
    "zero head": lambda path: path.write_bytes(zeroed(path.read_bytes(), 0, 150)),
    "zero middle": lambda path: path.write_bytes(zeroed(path.read_bytes(), 130, 200)),
    "all zero": lambda path: path.write_bytes(bytes(path.stat().st_size)),
    "copied": lambda path: path.with_name("backup.csv").write_bytes(path.read_bytes()),
    "copied beside": lambda path: shutil.copy(path, path.with_stem(f"{path.stem} (1)")),
    "crlf": lambda path: path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n")),
}


@pytest.mark.filterwarnings("ignore:.*is damaged")
@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("victim", ["parts/*.csv", "stats.csv", "ledger.json"])
def test_a_damaged_file_that_returns_changes_nothing(study, damage, victim):
    study.run()
    content = (path := next(study.out.glob(victim))).read_bytes()
    DAMAGE[damage](path)
    assert study.merged() == [100, 100]
    study.set_budget(130)
    study.run()
    path.write_bytes(content)
    assert study.merged() == [130, 130] and study.collected == 260


@pytest.mark.parametrize("damage", DAMAGE)
def test_the_same_in_a_folder_with_no_ledger(tmp_path, damage):
    out = shutil.copytree(ROOT / "tests" / "compatibility" / "v1" / "sweep", tmp_path / "old")
    content = (path := next(out.glob("parts/*.csv"))).read_bytes()
    for change in (DAMAGE[damage], lambda path: path.write_bytes(content)):
        change(path)
        assert main(["sweep", str(out / "spec.toml"), "--out_dir", str(out), "--merge"]) == 0
        assert [(row.shots, row.errors) for row in read_statistics(out / "stats.csv")] == [(100, 20), (100, 15)]


def test_totals_with_no_record_grow_while_their_parts_are_away(study):
    study.run()
    content = (part := study.parts()[0]).read_bytes()
    part.unlink()
    (study.out / "ledger.json").unlink()
    study.set_budget(150)
    study.run()
    part.write_bytes(content)
    assert study.merged() == [150, 150] and study.collected == 300


def test_rows_that_were_never_seen_and_then_replaced_wait_for_a_larger_budget(study):
    study.run(kill_after=4)
    content = (part := study.parts()[0]).read_bytes()
    part.unlink()
    study.run()
    part.write_bytes(content)
    with pytest.warns(UserWarning, match="40 shots .* kept aside"):
        assert study.merged() == [100, 100]
    study.set_budget(140)
    study.run()
    assert study.merged() == [140, 140] and study.collected == 280


def test_a_part_that_vanishes_under_its_collector_is_made_up_for(study):
    study.on_row = lambda part: study.collected == 50 and part.unlink()
    study.run()
    assert study.merged() == [100, 100] and study.collected == 250


def test_equal_rows_of_two_old_jobs_both_count(study):
    study.run(kill_after=0)
    row = sinter.TaskStats(strong_id="a", decoder="vacuous", json_metadata={"t": "a"}, shots=20).to_csv_line()
    for digit in "12":
        (study.out / "parts" / f"{digit * 16}.csv").write_text(f"{sinter.CSV_HEADER}\n{row}\n{row}\n")
    assert study.merged() == [80]


def test_a_newer_ledger_is_refused(study):
    study.run()
    (study.out / "ledger.json").write_text(json.dumps({"format_version": 2}))
    with pytest.raises(ValueError, match="upgrade demforge"):
        study.merged()


@pytest.mark.parametrize("seed", range(50))
def test_random_kills_and_damage_end_with_exactly_the_budget(study, seed):
    rng, away = random.Random(seed), {}
    warnings.filterwarnings("ignore", ".*kept aside")
    for _ in range(3):
        study.run(kill_after=rng.randrange(9))
        if rng.random() < 0.4:
            study.merged()
        for path in [path for path in away if rng.random() < 0.5]:
            path.write_bytes(away.pop(path))
        for path in study.parts():
            away.setdefault(path, path.read_bytes())
            DAMAGE[rng.choice([*DAMAGE][:-1])](path)
    study.run()
    for path, content in away.items():
        path.write_bytes(content)
    assert study.merged() == [100, 100]

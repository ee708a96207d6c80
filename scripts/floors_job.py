"""A short job through every decoder, plot and dependency, in the current folder. scripts/check_floors runs it."""

from pathlib import Path

import submitit

from demforge.cli import main
from demforge.decoders import sinter_decoders
from demforge.studies import read_statistics

_CAPACITY = 'noise = "code_capacity", p = 0.01'
_TORIC = 'family = "bb", code = "toric", size = 4, noise = "uniform", p = 0.001'
_HOMES = {
    "gauge": 'family = "subsystem-toric", size = 3, schedule = "Z2X2", noise = "depolarizing", p = 0.001',
    "tailored": f'family = "tailored", size = 5, eta = 100, basis = "both", {_CAPACITY}',
    "xcube": f'family = "xcube", size = 4, {_CAPACITY}',
    "ssf": f'family = "hgp", bits = 12, {_CAPACITY}',
    "symatch": f'family = "bb", code = "gross", {_CAPACITY}',
}
_CURVES = """
decoders = ["pymatching"]
max_shots = 5000
circuits = [{family = "bb", code = "toric", size = [4, 8, 12], noise = "code_capacity", p = [0.08, 0.1, 0.12, 0.13]}]
"""


def run(command: str) -> None:
    if main(command.split()):
        raise SystemExit(f"failed: demforge {command}")


def every_decoder() -> None:
    entries = ""
    for name in (*sinter_decoders(), "pymatching", "pymatching-correlated"):
        home = next((circuit for word, circuit in _HOMES.items() if word in name), _TORIC)
        entries += f'{{decoders = "{name}", {home}}},\n'
    Path("decoders.toml").write_text(f"max_shots = 100\ncircuits = [\n{entries}]\n")
    run("sweep decoders.toml --out_dir decoders --processes 1")
    if poor := [row.decoder for row in read_statistics("decoders/stats.csv") if row.errors > 30]:
        raise SystemExit(f"too many failures far below the threshold: {poor}")


def every_plot() -> None:
    Path("curves.toml").write_text(_CURVES)
    run("sweep curves.toml --out_dir curves --processes 1")
    run("threshold --in curves/stats.csv")
    for flags in ("a.png --per shot", "b.pdf --per round", "c.svg --per qubit", "d.png --collapse"):
        run(f"plot --in curves/stats.csv --out {flags}")


def the_rest() -> None:
    run("analyze --code gross")
    run("gen bb --code bb72 --noise uniform --p 0.001 --rounds 2 --out bb.stim")
    run("compile --in bb.stim --out_dir compiled")
    run("exhaust --in bb.stim --decoder symatch --weight 1 --processes 1")
    if missing := {"use_srun", "wckey", "stderr_to_stdout"} - submitit.SlurmExecutor._valid_parameters():
        raise SystemExit(f"submitit lacks {missing}")


if __name__ == "__main__":
    every_decoder()
    every_plot()
    the_rest()

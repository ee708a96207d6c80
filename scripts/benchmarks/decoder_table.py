"""Failures and time of every decoder on the published circuits. There is no target here."""

import stim
from harness import Bench, run_decoder

# Batches for each decoder, chosen to see failures in bounded time. Within a circuit, all start on the same shots.
_RUNS = {
    "c=bb144,from=ibm*p=0.003.stim": {"bp-osd": 2, "symatch-bp": 10, "symatch-simplex": 1, "symatch": 5},
    "c=bb72,from=ibm,basis=Z*": {"relay-correlated": 200, "symatch-relay": 200, "bp-osd": 20, "symatch": 50},
    "c=bb72,from=ibm,basis=both*": dict.fromkeys(["relay-correlated", "symatch-relay"], 20),
    "c=bb18*": dict.fromkeys(["relay-correlated", "symatch-relay", "bp-osd", "symatch"], 100),
    "c=surface,*d=5*": dict.fromkeys(["relay-correlated", "symatch-relay", "symatch"], 200) | {"belief-matching": 20},
    "c=color,*d=5*": dict.fromkeys(["relay-correlated", "relay-osd", "bp-osd"], 50),
}


def table(bench: Bench) -> None:
    print("| circuit | decoder | shots | failures | rate | left by BP | µs a shot |\n" + "|---" * 7 + "|")
    for pattern, runs in _RUNS.items():
        if path := bench.published(pattern):
            for name, count in runs.items():
                tally = run_decoder(name, stim.Circuit.from_file(path), count)
                rate = f"{tally.failures / tally.shots:.1e}"
                cells = (
                    path.stem,
                    name,
                    tally.shots,
                    tally.failures,
                    rate,
                    tally.left,
                    f"{float(f'{tally.microseconds:.2g}'):,g}",
                )
                print("| " + " | ".join(map(str, cells)) + " |", flush=True)

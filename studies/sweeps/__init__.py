"""Sweeps: from a spec to statistics, on this machine or under Slurm.

# The spec of a sweep

- `decoders`: Ours, or sinter's `pymatching`, `pymatching-correlated`, `fusion_blossom` and `vacuous`, or `tesseract` if
  that is installed. Case and underscores do not matter. `symatch:gap=4` discards unsure shots. A stock matcher is
  refused on a model that Stim cannot split into edges.
- `max_shots`, `max_errors`: A task, which is one circuit under one decoder, ends at either. Shots are exact. Errors run
  over by a few percent. `1e6`, `"1,000,000"` and `"1M"` are all a million.
- `record_gaps = true`: Also counts shots and failures by their gap. An entry may set its own.
- `observable_sets = ["0-5", "6-11"]`: Also counts the failures within each set. An entry may set its own.
- `estimate_seconds`, `estimate_decodes`: Also estimates each task's rate, until either is spent.
- `[[circuits]]`: `family` and the flags of `demforge gen`. Lists give every combination. An entry may set its own
  `decoders` and budgets.
- `together = ["size", "rounds"]`: In an entry: these lists advance in step.
- `files = ["mine/*.stim"]`: In an entry, in place of `family`: existing circuits, from the spec's folder. They are
  sampled with all their digits. Names such as `d=5,p=0.01,nkd=[[25,1,5]].stim` give the metadata. A circuit with no
  observable or a random detector is refused, and one that changes needs a new name. Beside it, the flags of
  `demforge noise` add noise to each.
- `noise_file = "machine.toml"`: In an entry: rates of your own, from the spec's folder.
- `readout_sigma` or `readout_error`, and `readout`: Measurements give analogue readings, which are decoded softly or
  hard. An entry may set its own.
- `format_version`: Optional, and 1.

Files of matrices, operators, noise and gate orders are found from the spec's folder. A matrix of that name in the
working folder comes first.

`--dry_run` lists the tasks, writes nothing and needs no `--out_dir`. An unknown key, family or decoder is reported
before any work starts. A decoder that does not suit a circuit stops the sweep when its turn comes.

# Its folder

- `stats.csv`: The results in sinter's format, with one row for each task. It is rewritten every 30 s and at the end.
- `parts/*.csv`: What each run or job appended, in sinter's format with a last column `row_id`. `stats.csv` is their
  sum, and any shots that only it has are kept too.
- `ledger.json`: Which rows `stats.csv` holds, and their totals. Its `format_version` is 1.
- `estimates/*.json`: One file for each finished estimate, with its task and budget. Its `format_version` is 1.
- `circuits/`: The circuits. Each is written once, so a later release goes on with the same ones.
- `orders/`: Each gate order that was searched for, so that a code never has two. A `.json` there, with `format_version`
  1 and a digest, is the graph and the gate times of a measurement.
- `spec.toml`, `sweep.json`: The last spec, `format_version` (1), each set of package versions that was used, the
  default gate order that the folder began with, and the circuits that are stored unrounded.
- `slurm/`: Batch scripts and logs.

- A kill loses at most ten seconds of each worker's shots. A torn line, or one that a crash filled with zero bytes, is
  left out, and the whole rows around it are kept.
- A row counts once, and stays counted if its part goes missing, is cut short, is copied or comes back.
- Rows that go missing before any merge has seen them are collected again. If they then return, they are kept aside with
  a warning, until a larger budget has room for them.
- To count afresh from the parts alone, as after deleting one on purpose, delete `stats.csv` and run `--merge`.
- A task is known by its decoder and metadata, not by sinter's `strong_id`, which changes with Stim's rounding. So the
  folder can move between machines, and the budget can grow.
- A second sweep on a folder waits for the first, and for its Slurm jobs. The lock ends with the process that holds it.
- A dead worker ends the sweep with status 2 and a message.

# Slurm

Install the extra `slurm`, and run on a login node that shares the folder and the Python environment with the others.

- `--slurm`: Submits a job array, waits and merges. If a job is cancelled or times out, it says so and exits with status
  2.
- `--slurm --no_wait`: Submits and leaves.
- `--status`: Says how far the tasks and the jobs have come.
- `--merge`: Brings `stats.csv` up to date.

Each of the `jobs` gets an equal share of what every task still lacks, and runs `cpus_per_job` workers. `partition` and
`time` are required. Other keys, such as `account = "qec"`, `mem = "8G"` or `exclusive = true`, go to `sbatch` as text.
Jobs are not requeued, since one would spend its share twice. Copy a folder only once its jobs have ended.

The sweep follows its jobs by name and by id, in the queue of the login node's own cluster. So it refuses the keys
`clusters`, `requeue`, `quiet`, `parsable` and `test_only`, and ignores `SBATCH_CLUSTERS` and `SLURM_CLUSTERS` with a
warning. `SBATCH_` variables cannot override the spec or the sweep's own options. Others, such as `SBATCH_ACCOUNT`,
apply.

# Estimates in a sweep

For rates that are too low to sample, a spec can ask for estimates. They are stored in `estimates/`, never in
`stats.csv`, and `threshold` does not read them.

- The keys may stand at the top or in an entry, where 0 switches off a budget from the top. A spec of estimates alone
  needs no `max_shots`. One entry may ask for a task's shots, and another for its estimate.
- Estimates come after the shots, and each takes one worker. Under Slurm they are dealt out among the jobs, so `time`
  must cover a job's shots and its estimates, `cpus_per_job` at a time.
- A finished estimate is kept, also one that gave no answer. One that was killed starts again from nothing.
- Raising or removing a limit makes the estimate again. Both files stay, and the answer that rests on more decodes is
  used. That need not be the narrower one, since a longer run may find a reason to widen its interval.
- Each task has a seed of its own, which is stored. With `estimate_decodes` alone, a task gives the same answer each
  time.
- `--status` prints each estimate. If one fails, the others go on, and the sweep then names it and exits with status 2.
- A task with analogue readout cannot be estimated, and is refused.

`read_estimates(folder)` returns a `TaskEstimate` for each task, with its `decoder`, `json_metadata` and `estimate`.
"""

from ._spec import SweepTask
from ._sweep import SweepStatus, sweep, sweep_status

__all__ = ["SweepStatus", "SweepTask", "sweep", "sweep_status"]

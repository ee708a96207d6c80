import os
import sys

import pytest

# A job is a background process here, and a file in the queue's folder says that it runs.
_SBATCH = """
import os, pathlib, re, subprocess, sys
queue, script = pathlib.Path(os.environ["QUEUE"]), pathlib.Path(sys.argv[1]).read_text()
(queue / "script").write_text(script)
name, array = re.search("--job-name=(.*)", script)[1], re.search(r"--array=0-(\\d+)", script)
number = str(os.getpid())
for index in range(int(array[1]) + 1 if array else 1):
    (mark := queue / f"{name}.{index}").touch()
    variables = {"SLURM_JOB_ID": number, "SLURM_NTASKS": "1", "SLURM_PROCID": "0", "SLURM_LOCALID": "0"}
    variables |= {"SLURM_ARRAY_JOB_ID": number, "SLURM_ARRAY_TASK_ID": str(index)} if array else {}
    run = ":" if os.environ.get("CANCEL") == str(index) else 'bash -c "$1"'
    quiet = dict.fromkeys(("stdout", "stderr"), subprocess.DEVNULL)
    subprocess.Popen(["bash", "-c", f'{run}; rm "$0"', mark, script], env=os.environ | variables, **quiet)
print("Submitted batch job", number)
"""
_SQUEUE = """
import os, pathlib, sys
name = next(word for word in sys.argv if word.startswith("--name="))[7:]
for mark in pathlib.Path(os.environ["QUEUE"]).glob(name + ".*"):
    print(mark.name, "RUNNING")
"""


@pytest.fixture
def queue(tmp_path, monkeypatch):
    """Puts stand-ins for Slurm's commands first on the PATH, and returns their folder."""
    (folder := tmp_path / "queue").mkdir()
    for name, code in {
        "sbatch": _SBATCH,
        "squeue": _SQUEUE,
        "sinfo": "print('main')",
        "sacct": "",
        "srun": "",
        "scancel": "",
    }.items():
        (folder / name).write_text(f"#!{sys.executable}\n{code}")
        (folder / name).chmod(0o755)
    monkeypatch.setenv("PATH", f"{folder}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("QUEUE", str(folder))
    return folder

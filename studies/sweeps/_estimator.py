"""Worker processes that make one estimate at a time, store it themselves, and end with the sweep."""

import contextlib
import json
import os
import queue
import selectors
import subprocess
import sys
import threading
import warnings
from collections import deque
from collections.abc import Callable

from ...core import InputError
from ...core.files.output import write_file
from ..estimates import estimate
from ..statistics import TaskEstimate, estimate_text
from ._collector import start_python
from ._estimates import Order

_START = "from demforge.studies.sweeps._estimator import main; main()"


def make_estimates(
    orders: list[Order], workers: int, *, lock: int | None = None, tick: Callable[[], object] = bool
) -> None:
    """Calls `tick` each second. A task that fails does not hold up the others, and is reported at the end."""
    waiting, failures = deque(orders), []
    with contextlib.ExitStack() as stack, selectors.DefaultSelector() as busy:

        def hand_on(process: "subprocess.Popen[bytes] | None") -> None:
            if process is None:
                process = start_python(_START, lock=lock)
                stack.callback(_end, process)
            assert process.stdin and process.stdout
            busy.register(process.stdout, selectors.EVENT_READ, (process, order := waiting.popleft()))
            with contextlib.suppress(BrokenPipeError):  # A dead worker shows by its output.
                process.stdin.write(json.dumps(order).encode() + b"\n")
                process.stdin.flush()

        while waiting or busy.get_map():
            while waiting and len(busy.get_map()) < workers:
                hand_on(None)
            for ready, _ in busy.select(1):
                process, order = busy.unregister(ready.fileobj).data
                if failure := _outcome(process, order):
                    failures.append(f"cannot estimate {order.name}: {failure}")
                if waiting and process.poll() is None:
                    hand_on(process)
                else:
                    _end(process)
            tick()
    if failures:
        raise InputError(failures[0] + f" (and {len(failures) - 1} more of the estimates failed)" * (len(failures) > 1))


def _outcome(process: "subprocess.Popen[bytes]", order: Order) -> str:
    """Passes the worker's warnings on, and returns why it failed, or ""."""
    assert process.stdout
    if not (line := process.stdout.readline()).endswith(b"\n"):
        return (
            f"its worker died with status {process.wait()}, perhaps for lack of memory; run the sweep again to resume"
        )
    failure, cautions = json.loads(line)
    for caution in cautions:
        warnings.warn(f"{order.name}: {caution}", stacklevel=1)
    return str(failure)


def _end(process: "subprocess.Popen[bytes]") -> None:
    with contextlib.suppress(BrokenPipeError), process:
        process.kill()


def main() -> None:
    """The worker's side. It answers each line of its input with one, and ends at once when the input closes."""
    lines, report = queue.SimpleQueue[bytes](), os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)

    def listen() -> None:
        while (line := sys.stdin.buffer.readline()).endswith(b"\n"):
            lines.put(line)
        os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        order, failure = Order(*json.loads(lines.get())), ""
        with warnings.catch_warnings(record=True) as caught:
            try:
                make_estimate(order)
            except Exception as error:
                failure = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        cautions = list(dict.fromkeys(str(each.message) for each in caught))
        print(json.dumps([failure, cautions]), file=report, flush=True)


def make_estimate(order: Order) -> None:
    found = estimate(
        order.circuit, decoder=order.decoder, seconds=order.seconds, decodes=order.decodes, seed=order.seed
    )
    stored = TaskEstimate(
        estimate=found,
        decoder=order.decoder,
        json_metadata=order.metadata,
        max_seconds=order.seconds,
        max_decodes=order.decodes,
    )
    write_file(order.out, estimate_text(stored))

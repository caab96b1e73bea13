"""Runs random programs on glbegin and on Mesa: python3 tests/differential LIBRARY FIRST_SEED COUNT [--broad]"""

import os
import sys
from collections import Counter
from multiprocessing import Pipe, Process
from multiprocessing.connection import wait

first, count = int(sys.argv[2]), int(sys.argv[3])


def serve(pipe):
    # Imported here, so that each worker loads the two libraries for itself.
    from compare import check
    pipe.send(None)
    while True:
        pipe.send(check(pipe.recv()))


def start_worker():
    ours, theirs = Pipe()
    Process(target=serve, args=[theirs], daemon=True).start()
    theirs.close()
    # This ends the run if the libraries do not load.
    ours.recv()
    return ours


def results(seeds):
    """Each seed with its outcome and report. A worker that crashes or hangs fails its seed, and another takes over."""
    idle, busy = [start_worker() for _ in os.sched_getaffinity(0)], {}
    while True:
        while idle and (seed := next(seeds, None)) is not None:
            idle[-1].send(seed)
            busy[idle.pop()] = seed
        if not busy:
            return
        for pipe in wait(list(busy)):
            seed = busy.pop(pipe)
            try:
                result = pipe.recv()
            except EOFError:
                result, pipe = ("failed", "its process ended, as the traceback above shows"), start_worker()
            idle.append(pipe)
            yield seed, *result


outcomes = Counter()
for seed, outcome, report in results(iter(range(first, first + count))):
    outcomes[outcome] += 1
    if outcome == "failed":
        print(f"seed {seed}: {report}", flush=True)
differing = {reason: times for reason, times in outcomes.most_common() if reason not in ["passed", "failed"]}
for reason, times in differing.items():
    print(f"{times} differ, as expected: {reason}")
print(f"{outcomes['passed']} passed, {outcomes['failed']} failed, {sum(differing.values())} skipped")
sys.exit(outcomes["failed"] > 0)

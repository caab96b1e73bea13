"""Runs random programs on glbegin and on llvmpipe: python3 tests/differential LIBRARY FIRST_SEED COUNT"""

import atexit
import os
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

SEEDS_AT_ONCE = 50
first, count = int(sys.argv[2]), int(sys.argv[3])


def check_some(start):
    # Imported here, so that each worker loads the two libraries for itself.
    from compare import check
    return [(seed, *check(seed)) for seed in range(start, min(start + SEEDS_AT_ONCE, first + count))]


outcomes = Counter()
# A crash ends the run. Its seed is among the first few hundred past those that were counted.
atexit.register(lambda: outcomes.total() < count and print(f"stopped after seed {first + outcomes.total() - 1}"))
with ProcessPoolExecutor(len(os.sched_getaffinity(0))) as workers:
    for results in workers.map(check_some, range(first, first + count, SEEDS_AT_ONCE)):
        for seed, outcome, report in results:
            outcomes[outcome] += 1
            if outcome == "failed":
                print(f"seed {seed}: {report}", flush=True)
differing = {reason: times for reason, times in outcomes.most_common() if reason not in ["passed", "failed"]}
for reason, times in differing.items():
    print(f"{times} differ, as expected: {reason}")
print(f"{outcomes['passed']} passed, {outcomes['failed']} failed, {sum(differing.values())} skipped")
sys.exit(outcomes["failed"] > 0)

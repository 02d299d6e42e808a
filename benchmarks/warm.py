"""What an editor waits for: the verdicts and contours of a changed site, in a process that is already up."""

import json
import sys
import time

import georisk


def once(path):
    site = georisk.load_site(path)
    start = time.perf_counter(), time.process_time()
    result = georisk.assess(site)
    _ = result.summary, result.contours()
    return time.perf_counter() - start[0], time.process_time() - start[1]


if __name__ == "__main__":
    once(sys.argv[1])
    print(json.dumps(once(sys.argv[1])))

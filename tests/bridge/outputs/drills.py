"""What tests have the child process do with its outputs."""

import os
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

from pixelbridge.host.checks import examine
from pixelbridge.host.machine import Machine


def write_together(outputs, frames_by_id):
    """Each strip writes its frames on a thread of its own."""
    start = threading.Barrier(len(frames_by_id))

    def write_all(id):
        start.wait()
        for frame in frames_by_id[id]:
            outputs[id].write(frame)

    with ThreadPoolExecutor(len(frames_by_id)) as pool:
        list(pool.map(write_all, frames_by_id))


def ticks_during_write(outputs, id, frame):
    """When another thread got to run, while one wrote."""
    ticks = []
    with ThreadPoolExecutor() as pool:
        writing = pool.submit(outputs[id].write, frame)
        while not writing.done():
            ticks.append(time.monotonic())
            time.sleep(0.001)
        writing.result()
    return ticks


def doctors_words(_outputs, strips):
    findings = examine(strips, Machine(), measure=True)
    return "\n".join(f"{finding.verdict.value}: {finding.one_line}" for finding in findings)


def hide_module(_outputs, name):
    sys.modules[name] = None


def rest(_outputs, seconds):
    time.sleep(seconds)


def refusals_of_fresh_starts(outputs, id, starts):
    """Each start is a process of its own, which has learnt nothing of the bus."""
    refusals = 0
    for _ in range(starts):
        if (child := os.fork()) == 0:
            status = 1
            try:
                outputs[id].open()
                status = 0
            finally:
                os._exit(status)
        refusals += os.waitpid(child, 0)[1] != 0
    return refusals

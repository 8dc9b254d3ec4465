"""Runs one job on many files, on all cores if there is enough to do. A file that fails does not stop the others."""

from __future__ import annotations

import gc
import os
import sys
import time
from argparse import Namespace
from collections.abc import Callable, Iterator
from typing import NamedTuple

from parsemend.errors import GrammarError, ParsemendError
from parsemend_cli.inputs import STDIN, Inputs
from parsemend_cli.main import FAILED, FINE
from parsemend_cli.terminal import complain

_OBJECTS_BETWEEN_COLLECTIONS = 100_000
"""With Python's own 700, a file's many small objects would be looked through again and again."""
_BYTES_FOR_MANY_CORES = 400_000
_SECONDS_BEFORE_PROGRESS = 1.0


class Result(NamedTuple):
    status: int = FINE
    output: str | bytes = ""
    notes: tuple[str, ...] = ()  # for standard error
    records: tuple[dict[str, object], ...] = ()


Job = Callable[[Inputs, Namespace, str], Result]

_worker_inputs: list[Inputs] = []


def _attempt(job: Job, inputs: Inputs, options: Namespace, path: str) -> Result:
    try:
        return job(inputs, options, path)
    except GrammarError as error:
        return Result(FAILED, notes=(str(error),))
    except ParsemendError as error:
        return Result(FAILED, notes=(f"{path}: {error}",))
    except MemoryError:
        return Result(FAILED, notes=(f"{path}: out of memory",))
    except Exception as error:
        return Result(FAILED, notes=(f"{path}: Parsemend failed on this file: {error!r}",))


def _in_worker(job: Job, options: Namespace, path: str) -> Result:
    if not _worker_inputs:
        _worker_inputs.append(Inputs(options))
    return _attempt(job, _worker_inputs[0], options, path)


def _results(job: Job, inputs: Inputs, options: Namespace, paths: list[str]) -> Iterator[Result]:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    jobs = min(options.jobs or cores, len(paths))
    size = sum(os.path.getsize(path) for path in paths if os.path.isfile(path))
    if jobs < 2 or STDIN in paths or (size < _BYTES_FOR_MANY_CORES and not options.jobs):
        yield from (_attempt(job, inputs, options, path) for path in paths)
        return
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
    from functools import partial

    pool = ProcessPoolExecutor(jobs)
    try:
        yield from pool.map(partial(_in_worker, job, options), paths, chunksize=1 + len(paths) // (16 * jobs))
    except BrokenExecutor:
        raise ParsemendError("a worker process was killed; try --jobs 1") from None
    finally:
        pool.shutdown(cancel_futures=True)


def run_all(job: Job, options: Namespace, changes: bool = False) -> tuple[int, list[dict[str, object]]]:
    """Print the results in the order of the files. Gives the worst status, and all the records.

    A job that `changes` files is not given those that a link in a folder leads out to.
    """
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    inputs = Inputs(options)
    paths = inputs.files(options.paths, options.skip_unknown, changes)
    for failure in inputs.failures:
        complain(failure)
    if not (paths or options.skip_unknown or inputs.failures):
        complain("found no file of a known language")
    status, records, said = FAILED if inputs.failures else FINE, list[dict[str, object]](), set[str]()
    started, progress = time.monotonic(), ""
    for done, result in enumerate(_results(job, inputs, options, paths), 1):
        sys.stderr.write("\r\x1b[K" * bool(progress))
        if isinstance(result.output, bytes):
            sys.stdout.flush()
            sys.stdout.buffer.write(result.output)
        else:
            sys.stdout.write(result.output)
        for note in (note for note in result.notes if note not in said):
            said.add(note)
            complain(note)
        status = max(status, result.status)
        records += result.records
        if sys.stderr.isatty() and time.monotonic() - started > _SECONDS_BEFORE_PROGRESS:
            progress = f"{done} of {len(paths)} files" * (done < len(paths))
            sys.stdout.flush()
            print(progress, end="", file=sys.stderr, flush=True)
    return status, records

"""Submits a study's cases to an executor, and stores each result as it arrives."""

import atexit
import gc
import json
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Mapping
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    ProcessPoolExecutor,
    as_completed,
    wait,
)
from contextlib import closing
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from aparejo.language import system_language
from aparejo.output.files import Written, write_files
from aparejo.study.case_results import NOT_RUN, Figures, not_run, run_case
from aparejo.study.cases import Case, Study
from aparejo.study.cluster import Cluster
from aparejo.study.packed_cases import CasePacker, run_packed_case
from aparejo.study.result_cache import ResultCache
from engine.messages import InputError, refusal
from engine.text import _

_MAX_WORKERS = 61
"""The most processes that Windows can wait on."""
_MAX_BYTES_IN_FLIGHT = 256_000_000
"""The total size of the cases submitted and not finished, all of which a scheduler holds in memory."""
_WATCH_SECONDS = 1.0
_STALE = _("Its files or the program changed while the study ran. Repeat the command.")

_Outcomes = Generator[tuple[str, Figures | BaseException], None, None]
Progress = Callable[[int, int], None]
"""A callback that takes the number of cases done and the total."""


@dataclass(frozen=True)
class StudyResult:
    """The results of every case of a study, and the folder that they are written to."""

    study: Study
    folder: Path
    figures: tuple[Figures, ...]
    """The results of each case, in the order of `study.cases`, in m, kN, s and kg."""
    resumed: int
    """The number of cases whose results were taken from an earlier run."""

    @property
    def passes(self) -> bool:
        """Whether every case has the verdict "pass"."""
        return all(each["verdict"] == "pass" for each in self.figures)

    def to_dict(self, lang: str | None = None) -> dict[str, object]:
        """The content of the study's JSON file, with its texts in `lang` or else in the system's language."""
        lang = lang or system_language()
        cases = [
            {"number": number, "options": dict(case.labels), "settings": dict(case.overrides)}
            | {
                key: value[lang] if key in ("remark", "warnings") else value
                for key, value in figures.items()
                if key not in ("labels", "inputs")
            }
            for number, (case, figures) in enumerate(zip(self.study.cases, self.figures, strict=True), 1)
        ]
        return {"format": 1, "name": self.study.title, "cases": cases}

    def write(self, lang: str | None = None) -> Written:
        """Writes the comparison workbook, and the same figures as JSON."""
        from aparejo.study.comparison import comparison_bytes

        lang, stem = lang or system_language(), self.study.path.stem
        # A setting may be nan or inf, which TOML has and JSON has not.
        plain = json.loads(json.dumps(self.to_dict(lang), default=str), parse_constant=str)
        files = {
            f"{stem}.xlsx": comparison_bytes(self.study, self.figures, lang),
            f"{stem}.json": json.dumps(plain, indent=1).encode(),
        }
        return write_files(self.folder, files)


def core_count() -> int:
    """The number of processor cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _start_worker() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(200_000, 20, 20)
    atexit.register(gc.freeze)  # the parent waits for it to end, and nothing needs collecting then
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent to act on
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """Ends the worker when its parent ends. It would otherwise wait for ever on a parent that was killed."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _pool(jobs: int) -> Executor:
    return ProcessPoolExecutor(min(jobs, _MAX_WORKERS), multiprocessing.get_context("spawn"), _start_worker)


def _on(executor: Executor, cases: Mapping[str, Case]) -> _Outcomes:
    futures = {}
    try:
        for key, case in cases.items():
            try:
                futures[executor.submit(run_case, case)] = key
            except BrokenExecutor as error:
                yield key, error
        for future in as_completed(futures):
            try:
                yield futures[future], future.result()
            except Exception as error:
                yield futures[future], error
    finally:
        for future in futures:
            future.cancel()


def _on_executor(executor: Executor, cases: Mapping[str, Case]) -> _Outcomes:
    """The outcome of each case on the caller's executor. Its workers may be remote, so each case carries its files."""
    cluster, packer = Cluster.behind(executor), CasePacker()
    if cluster and cases:
        cluster.require_same_program()
    waiting = deque(cases)
    running: dict[Future[Figures], tuple[str, int]] = {}
    in_flight = 0
    try:
        while waiting or running:
            while waiting and in_flight < _MAX_BYTES_IN_FLIGHT:
                key = waiting.popleft()
                try:
                    packed = packer.pack(cases[key])
                except Exception:
                    # Run here, it says what is wrong with its files in the usual words.
                    yield key, run_case(cases[key])
                    continue
                try:
                    running[executor.submit(run_packed_case, packed)] = key, packed.size
                    in_flight += packed.size
                except Exception as error:
                    yield key, error
            finished = wait(running, _WATCH_SECONDS, FIRST_COMPLETED).done
            if cluster and (any(future.cancelled() for future in finished) or not finished):
                cluster.has_workers()
            elif cluster:
                cluster.saw_worker()
            for future in [each for each in running if each in finished]:
                key, size = running.pop(future)
                in_flight -= size
                yield key, CancelledError() if future.cancelled() else future.exception() or future.result()
    except InputError as lost:
        yield from ((key, lost) for key in [*(key for key, _size in running.values()), *waiting])
    finally:
        for future in running:
            future.cancel()


def _on_own_pool(cases: Mapping[str, Case], jobs: int) -> _Outcomes:
    """The outcome of each case on local processes. If a worker dies, the cases that it may have held run singly."""
    waiting = dict(cases)
    while waiting:
        with _pool(min(jobs, len(waiting))) as pool, closing(_on(pool, dict(waiting))) as outcomes:
            for key, outcome in outcomes:
                if not isinstance(outcome, BrokenExecutor):
                    del waiting[key]
                    yield key, outcome
        for key in list(waiting)[:jobs]:
            with _pool(1) as pool:
                yield from _on(pool, {key: waiting.pop(key)})


def run_study(
    study: Study,
    folder: str | PathLike[str] | None = None,
    executor: Executor | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> StudyResult:
    """Runs the cases that `folder` does not hold already, on `executor` or else on `jobs` processes, one to a core.

    `folder` defaults to STUDY-results beside the study file. A case that could not be run is recorded as such, and is
    tried again the next time. A Dask cluster with no worker, or with another build of Aparejo, is refused.
    """
    folder = Path(folder) if folder is not None else study.path.with_name(f"{study.path.stem}-results")
    cache = ResultCache(folder / "cases")
    try:
        cache.folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        text = _("The results cannot be written in {folder}: {cause}", folder=str(folder), cause=error.strerror)
        raise refusal("cannot-write", text) from error
    keys = [cache.key(case) for case in study.cases]
    done = {key: figures for key in keys if (figures := cache.get(key))}
    resumed = sum(key in done for key in keys)
    waiting = {key: case for key, case in zip(keys, study.cases, strict=True) if key not in done}
    tell = progress or (lambda _done, _total: None)
    tell(resumed, len(keys))
    outcomes = _on_executor(executor, waiting) if executor else _on_own_pool(waiting, jobs or core_count())
    with closing(outcomes):
        for key, outcome in outcomes:
            done[key] = not_run(outcome) if isinstance(outcome, BaseException) else outcome
            if done[key]["verdict"] != NOT_RUN and not cache.is_current(done[key]):
                done[key] = not_run(refusal("study-stale", _STALE))
            if done[key]["verdict"] != NOT_RUN:
                cache.put(key, done[key])
            tell(sum(each in done for each in keys), len(keys))
    return StudyResult(study, folder, tuple(done[key] for key in keys), resumed)

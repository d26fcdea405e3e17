"""A Dask cluster: connecting to it, checking that it has this build of Aparejo, and noticing when it is lost."""

import contextlib
import logging
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from typing import Any

from aparejo.study.build_id import program_id
from engine.messages import InputError, refusal
from engine.text import Text, _

CONNECT_SECONDS = 15.0
NO_WORKER_SECONDS = 20.0
"""How long a cluster may be without a worker, as while one restarts."""
_MAX_NAMED = 3


@contextlib.contextmanager
def dask_executor(scheduler: str, jobs: int | None) -> Iterator[Executor]:
    """An executor on the scheduler at this address, or on a new cluster of `jobs` workers if it is "local"."""
    try:
        from distributed import Client
    except ImportError as error:
        raise refusal("dask-missing", _("--scheduler needs Dask: pip install distributed.")) from error
    try:
        if scheduler == "local":
            client = Client(n_workers=jobs, threads_per_worker=1, dashboard_address=None, host="127.0.0.1")
        else:
            client = Client(scheduler, timeout=CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise refusal("dask-unreachable", _("No Dask scheduler answers at {address}.", address=scheduler)) from error
    # Dask logs a traceback for a lost scheduler, which the study reports in its own words.
    log = logging.getLogger("distributed.client")
    was_disabled, log.disabled = log.disabled, True
    try:
        with client:
            # The same case on changed files is another task.
            yield client.get_executor(pure=False)
    finally:
        log.disabled = was_disabled


def _probe() -> Callable[[], str]:
    # Dask pickles a nested function by value, so this one runs where Aparejo is not installed.
    def installed() -> str:
        try:
            from aparejo import __version__
        except ImportError:
            return ""
        try:
            from aparejo.study.build_id import program_id
        except ImportError:
            return __version__
        return program_id()

    return installed


class Cluster:
    """The cluster behind a Dask executor."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self._last_worker = time.monotonic()

    @classmethod
    def behind(cls, executor: Executor) -> "Cluster | None":
        """The cluster of a Dask executor, or None for any other executor."""
        client = getattr(executor, "_client", None)
        return cls(client) if hasattr(client, "run_on_scheduler") else None

    def _ask(self, method: str, *arguments: object) -> Any:
        try:
            if self._client.status != "running":
                raise ConnectionError(self._client.status)
            return getattr(self._client, method)(*arguments)
        except (OSError, AttributeError) as error:  # a client that has just closed has no scheduler
            text = _("The Dask scheduler no longer answers. Start it again, and repeat the command.")
            raise refusal("dask-unreachable", text) from error

    def saw_worker(self) -> None:
        """Records that a worker was alive just now."""
        self._last_worker = time.monotonic()

    def has_workers(self) -> bool:
        """Whether a worker is connected. Raises once there has been none for too long, or the scheduler is gone."""
        if found := bool(self._ask("nthreads")):
            self.saw_worker()
        elif time.monotonic() - self._last_worker > NO_WORKER_SECONDS:
            text = _(
                "The Dask cluster has had no worker for {seconds:.0f} s. Start one, and repeat the command: it goes on "
                "from the cases that were finished.",
                seconds=NO_WORKER_SECONDS,
            )
            raise refusal("cluster-no-workers", text)
        return found

    def require_same_program(self) -> None:
        """Waits for a worker, and refuses a cluster whose scheduler or workers lack this build of Aparejo."""
        while not self.has_workers():
            time.sleep(0.2)
        found: dict[Text, str] = {_("the scheduler"): self._ask("run_on_scheduler", _probe())}
        found |= {_("worker {address}", address=key): value for key, value in self._ask("run", _probe()).items()}
        if wrong := [(place, theirs) for place, theirs in found.items() if theirs != program_id()]:
            raise _mismatch(wrong)


def _mismatch(wrong: list[tuple[Text, str]]) -> InputError:
    places = [
        _("{place} has {theirs}", place=place, theirs=theirs) if theirs else _("{place} has no Aparejo", place=place)
        for place, theirs in wrong[:_MAX_NAMED]
    ]
    places += [_("and {count} more", count=len(wrong) - _MAX_NAMED)] if len(wrong) > _MAX_NAMED else []
    text = _(
        "The Dask cluster cannot run this study, whose Aparejo is {ours}: {places}. Install that same Aparejo on the "
        "scheduler and on every worker, and restart them.",
        ours=program_id(),
        places=tuple(places),
    )
    return refusal("cluster-version", text)

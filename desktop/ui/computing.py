"""The document's results, computed in the background."""

from collections.abc import Callable

from desktop.document.state import Cancelled, Computed
from desktop.ui.jobs import Job, Jobs
from nonparam_core.requests.performing import AnyOutcome


class BackgroundRunner:
    def __init__(self, jobs: Jobs) -> None:
        self._jobs = jobs

    def start(self, key: int, work: Callable[[], AnyOutcome], finish: Callable[[Computed], None]) -> None:
        stopped = Cancelled("You cancelled this computation.")
        self._jobs.start(key, Job("Computing", lambda _: work(), finish, finish, lambda: finish(stopped)))

    def drop(self, key: int) -> None:
        self._jobs.drop(key)

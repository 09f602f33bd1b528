"""A second process, for work that the pipeline need not wait for: Python's own code keeps only one core busy."""

import gc
import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib import import_module
from queue import SimpleQueue
from threading import Thread
from typing import Any, TypeVar, cast

Result = TypeVar("Result")


class Helper:
    """It does its work in the order given.

    Work is done in this process instead where there is one core, and where the helper has died. It dies on any error, so
    the error is raised here, as if there were no helper.
    """

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._asked = 0
        self._answers: list[Any] = []

    def launch(self, *preloaded: str) -> None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        if not self._process and (cores or 1) > 1:
            command = [sys.executable, "-P", "-m", __name__, *preloaded]
            environment = {"OPENBLAS_NUM_THREADS": "1"} | dict(os.environ)
            self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment)

    def start(self, work: Callable[..., Result], *arguments: Any) -> Callable[[], Result]:
        """Gives a function that waits for the result."""
        self.launch()
        process, answers, number = self._process, self._answers, self._asked
        self._asked += 1
        if process and process.stdin:
            with suppress(OSError):
                pickle.dump(pickle.dumps((work, arguments)), process.stdin)
                process.stdin.flush()

        def result() -> Result:
            with suppress(EOFError, pickle.UnpicklingError):
                while process and process.stdout and len(answers) <= number:
                    answers.append(pickle.load(process.stdout))
            return cast(Result, answers[number]) if len(answers) > number else work(*arguments)

        return result

    def stop(self) -> None:
        """Frees its memory, and drops any work under way. The next work starts a new process."""
        if self._process:
            with suppress(BrokenPipeError), self._process:
                self._process.kill()
        self._process, self._asked, self._answers = None, 0, []


def sweep_rarely() -> None:
    """The libraries make millions of lasting objects, which need no sweeping for garbage."""
    gc.set_threshold(200_000, 20, 50)


def _serve(preloaded: Sequence[str]) -> None:
    """It ends as soon as its input does, so it cannot hold the warehouse open after a run that was killed."""
    asked, answers = SimpleQueue[bytes](), os.fdopen(os.dup(1), "wb")

    def listen() -> None:
        try:
            while True:
                asked.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)

    os.dup2(2, 1)  # whatever a library prints is no answer
    sweep_rarely()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=listen, daemon=True).start()
    try:
        for module in preloaded:
            import_module(module)
        while True:
            work, arguments = pickle.loads(asked.get())
            pickle.dump(work(*arguments), answers)
            answers.flush()
    finally:
        os._exit(1)


if __name__ == "__main__":
    _serve(sys.argv[1:])

import contextlib
import fcntl
import os
from pathlib import Path

import pytest

pytest.register_assert_rewrite("browser", "launcher", "result_files")


@pytest.fixture(scope="session", autouse=True)
def own_core():
    """Where groups run side by side, each keeps to one core. Ranks that share one with another program would crawl."""
    with contextlib.ExitStack() as held:
        for core in sorted(os.sched_getaffinity(0)) if int(os.environ.get("CTEST_PARALLEL_LEVEL", "1")) > 1 else ():
            lock = held.enter_context(Path(os.environ["VOLUTE"]).with_name(f"core_{core}.lock").open("w"))
            with contextlib.suppress(BlockingIOError):
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                os.sched_setaffinity(0, {core})
                break
        yield

from concurrent.futures import ThreadPoolExecutor
from functools import partial

import matplotlib
import pytest
from hypothesis import settings

matplotlib.use("Agg")

# No deadline: the first example pays for the derivation.
settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60
)
settings.load_profile("seeded")


class Counting(ThreadPoolExecutor):
    """Counts the batches that finish. The one numbered ``failing`` raises."""

    def __init__(self, workers=1, failing=None):
        super().__init__(workers)
        self.failing, self.given, self.finished = failing, 0, []

    def submit(self, work, *arguments):
        self.given += 1
        return super().submit(self._run, partial(work, *arguments), self.given)

    def _run(self, work, number):
        if number == self.failing:
            raise MemoryError
        result = work()
        self.finished.append(number)
        return result


@pytest.fixture
def counting():
    return Counting

"""What the peers in Python print."""

import time
from collections.abc import Callable


def report(solve: Callable[[], float], tries: int) -> None:
    """Prints the least time in milliseconds, and the energy."""
    times = []
    for _ in range(tries):
        start = time.perf_counter()
        energy = solve()
        times.append(1e3 * (time.perf_counter() - start))
    print(min(times), energy)

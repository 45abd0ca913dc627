"""Times one way of reading a recording from Python, and prints its seconds: reading.py READER WAY PATH"""

import importlib
import random
import statistics
import sys
import time
from types import ModuleType

RANDOM_FRAMES = 1000


def random_frame(reader: ModuleType, path: str) -> float:
    """Returns the mean. The recording is opened again for each lap, so that no frame comes from a cache."""
    took: list[float] = []
    order = random.Random(1)
    while len(took) < RANDOM_FRAMES:
        with reader.open(path) as recording:
            for index in order.sample(range(len(recording)), len(recording)):
                began = time.perf_counter()
                recording[index]
                took.append(time.perf_counter() - began)
    return statistics.mean(took)


def loop(reader: ModuleType, path: str) -> float:
    began = time.perf_counter()
    with reader.open(path) as recording:
        for _ in recording:
            pass
    return time.perf_counter() - began


def each_index(reader: ModuleType, path: str) -> float:
    began = time.perf_counter()
    with reader.open(path) as recording:
        for index in range(len(recording)):
            recording[index]
    return time.perf_counter() - began


if __name__ == "__main__":
    name, way, path = sys.argv[1:]
    ways = {"random": random_frame, "loop": loop, "index": each_index}
    print(ways[way](importlib.import_module(name), path))

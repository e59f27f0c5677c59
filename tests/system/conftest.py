"""The fixtures and the markers that all system tests share."""

import inspect
import re
import signal
from functools import cache

import pytest

pytest.register_assert_rewrite("harness", "hosts", "oracle", "reading")

from harness import Cleave  # noqa: E402
from hosts import Cluster  # noqa: E402
from namespaces import Network  # noqa: E402


def pytest_configure(config):
    config.addinivalue_line("markers", "large: too heavy for the build with sanitizers")
    config.addinivalue_line("markers", "slow: only in tests/run --all")
    config.addinivalue_line("markers", "real_graphs: uses the graphs in ../shared, if they exist")
    # Under nohup or in a background job these are ignored, and commands would inherit that.
    # A handler protects pytest as well, and is not inherited.
    for number in (signal.SIGHUP, signal.SIGINT, signal.SIGQUIT):
        if signal.getsignal(number) == signal.SIG_IGN:
            signal.signal(number, lambda *_: None)


@cache
def names_in(function):
    return set(re.findall(r"\w+", inspect.getsource(function)))


def uses_real_graphs(module, names):
    """Follows the module's own functions and fixtures from `names`."""
    seen, pending = set(), set(names)
    while pending:
        seen.add(name := pending.pop())
        function = inspect.unwrap(vars(module).get(name))
        if inspect.isfunction(function) and function.__module__ == module.__name__:
            pending |= names_in(function) - seen
    return "shared_graph" in seen


def pytest_itemcollected(item):
    if uses_real_graphs(item.module, [item.originalname]):
        item.add_marker("real_graphs")


@pytest.fixture
def cleave(tmp_path):
    """Runs commands in a fresh directory. A sanitizer report from any process fails the test."""
    with Cleave(tmp_path) as commands:
        yield commands


@pytest.fixture
def cluster(cleave):
    return Cluster(cleave)


@pytest.fixture
def network(cleave):
    with Network(cleave) as namespaces:
        yield namespaces

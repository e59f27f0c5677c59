"""The fixture and the markers that all system tests share."""

import signal

import pytest

pytest.register_assert_rewrite("harness", "oracle")

from harness import Cleave  # noqa: E402
from namespaces import Network  # noqa: E402


def pytest_configure(config):
    config.addinivalue_line("markers", "large: too heavy for the build with sanitizers")
    # Under nohup or in a background job these are ignored, and commands would inherit that.
    # A handler protects pytest as well, and is not inherited.
    for number in (signal.SIGHUP, signal.SIGINT, signal.SIGQUIT):
        if signal.getsignal(number) == signal.SIG_IGN:
            signal.signal(number, lambda *_: None)


@pytest.fixture
def cleave(tmp_path):
    """Runs commands in a fresh directory. A sanitizer report from any process fails the test."""
    with Cleave(tmp_path) as commands:
        yield commands


@pytest.fixture
def network(cleave):
    with Network(cleave) as namespaces:
        yield namespaces

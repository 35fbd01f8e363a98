import os
import uuid

import pytest
from hypothesis import HealthCheck, settings

from support.offline import stay_offline
from support.signals import ctrl_c_handler

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
stay_offline()

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_settings(tmp_path_factory, monkeypatch):
    """Each test starts with no settings, and never touches those of whoever runs it."""
    folder = tmp_path_factory.getbasetemp() / "settings" / uuid.uuid4().hex
    monkeypatch.setenv("ITERQC_SETTINGS_DIR", str(folder))
    return folder


@pytest.fixture(autouse=True)
def ctrl_c_is_left_alone():
    """Or a later test that presses it would end pytest in silence."""
    before = ctrl_c_handler()
    yield
    assert ctrl_c_handler() == before, "this test left another handler for Ctrl-C"


def pytest_make_parametrize_id(val, argname):
    """Packed bytes hold a time stamp, and parallel workers must agree on every test's name."""
    return argname if isinstance(val, bytes) else None

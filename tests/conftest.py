import numpy as np
import pytest

import robots


@pytest.fixture
def rng():
    return np.random.default_rng(2024)


@pytest.fixture
def ur5e():
    return robots.load("ur5e")


@pytest.fixture
def puma():
    return robots.load("puma560")


@pytest.fixture(params=["ur5e", "puma560"])
def arm(request):
    return robots.load(request.param)

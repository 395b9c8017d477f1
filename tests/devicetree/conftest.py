# SPDX-License-Identifier: GPL-2.0-only
import pytest

from devicetree.schema import Schemas


@pytest.fixture(scope="session")
def schemas(tmp_path_factory):
    return Schemas(tmp_path_factory.mktemp("schemas"))

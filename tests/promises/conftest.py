# SPDX-License-Identifier: GPL-2.0-only
import subprocess

import pytest

from board.cache import TOP, call
from promises.released import RELEASED


@pytest.fixture(scope="session")
def overlays():
    """The folder with today's overlays."""
    call("make", "-C", TOP, "O=build", "overlays")
    return TOP / "build/overlays"


@pytest.fixture(scope="session", params=RELEASED["commits"])
def release(request, tmp_path_factory):
    """A folder with a release's source, which is named after its commit."""
    commit = request.param
    archive = subprocess.run(["git", "-C", TOP, "archive", commit], capture_output=True)
    if archive.returncode:
        pytest.fail(f"this test needs the released commit, {commit}; in a shallow clone, run "
                    f"'git fetch --unshallow'. git says: {archive.stderr.decode()}", pytrace=False)
    # A process that runs several files sets each release up more than once.
    folder = tmp_path_factory.mktemp("release") / commit
    folder.mkdir()
    call("tar", "-x", "-C", folder, input=archive.stdout)
    return folder

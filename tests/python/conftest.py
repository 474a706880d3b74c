import pytest
from support import ROOT, run


@pytest.fixture(scope="session")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("install") / "a prefix"
    run("make", "-C", ROOT, "install", f"PREFIX={folder}")
    return folder

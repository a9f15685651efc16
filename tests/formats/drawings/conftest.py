import pytest

from tests.support.imports import found_in


@pytest.fixture
def read(tmp_path):
    """Saves a model, and imports it."""
    return lambda model, **choices: found_in(model.save(tmp_path / "model.ifc"), **choices)

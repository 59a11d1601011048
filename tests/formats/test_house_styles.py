"""A house style made from release 1.0's templates must go on rendering. They are never edited."""

from pathlib import Path

import pytest

from helpers import SAMPLE_NAMES, page_text, sample

RELEASED = Path(__file__).parent / "house-1.0"
FILES = sorted(p.relative_to(RELEASED).as_posix() for p in RELEASED.rglob("*") if p.is_file())


@pytest.fixture
def house(write, tmp_path):
    """Some of 1.0's files, each changed as a lab would have, or they would give way to ours."""

    def house_of(*names, added="{# Ours #}"):
        for name in names:
            write((RELEASED / name).read_text("utf-8") + added, f"house/{name}")
        return tmp_path / "house"

    return house_of


@pytest.mark.parametrize("name", SAMPLE_NAMES)
def test_all_together(house, name):
    text = page_text(sample(name), templates=house(*FILES))
    assert "End of appendix" in text
    assert ("No statement can be given" in text) == (sample(name).verdict != "pass")


@pytest.mark.parametrize("file", FILES)
def test_each_alone(house, file):
    folder = house(file)
    for name in SAMPLE_NAMES:
        assert "End of appendix" in page_text(sample(name), templates=folder)

import pytest

from hormibim.drafting.output import ideographs


@pytest.mark.parametrize(
    ("character", "font"),
    [
        ("Ñ", "DejaVuSans"),
        ("ж", "DejaVuSans"),
        ("梁", "STSong-Light"),
        ("働", "HeiseiKakuGo-W5"),
        ("보", "HYGothic-Medium"),
    ],
)
def test_with_no_usable_font_installed_an_ideograph_is_left_to_the_readers(character, font, tmp_path, monkeypatch):
    damaged = tmp_path / "damaged.ttf"
    damaged.write_bytes(b"\0\1\0\0\0\7")
    monkeypatch.setattr(ideographs, "INSTALLED", (str(damaged), str(tmp_path / "missing.ttf")))
    assert ideographs.font_for(character) == font

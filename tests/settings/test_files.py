import numpy as np
import pytest

from hormibim.model.errors import InputError
from hormibim.settings.files import load_settings, settings_beside

TEXT = '# Edificio Núñez\ncode = "ce-2021"\n[[loads]]\nselect = "IfcSlab, Name=Balcón"\ncase = "live"\narea_kn_m2 = 3\n'


@pytest.fixture
def load(tmp_path):
    def saved(text, encoding="utf-8", **overrides):
        path = tmp_path / "edificio.toml"
        path.write_bytes(text.encode(encoding))
        return load_settings(path, **overrides)

    return saved


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_settings_read_alike_however_they_were_saved(load, encoding, line_end):
    assert load(TEXT.replace("\n", line_end), encoding).loads[0].select == "IfcSlab, Name=Balcón"


def test_capitals_and_pasted_spaces_do_not_matter(load):
    settings = load(TEXT.replace("live", "Live").replace(" = ", "\xa0= ") + '[sheets]\npaper = "a3"')
    assert (settings.loads[0].case, settings.sheets.paper) == ("live", "A3")


def test_two_encodings_in_one_file_are_refused(tmp_path):
    (tmp_path / "a.toml").write_bytes(TEXT.encode() + "# Peña".encode("cp1252"))
    with pytest.raises(InputError, match="line 7: it mixes two encodings"):
        load_settings(tmp_path / "a.toml")


def test_the_settings_beside_a_model_are_found_in_any_case_and_spelling_of_its_accents(tmp_path):
    assert settings_beside(tmp_path / "Pórtico.ifc") is None
    (tmp_path / "po\N{COMBINING ACUTE ACCENT}rtico.TOML").write_text('language = "en"')
    assert load_settings(settings_beside(tmp_path / "Pórtico.ifc")).language == "en"


@pytest.mark.parametrize("name", ["nave.toml.txt", "nave.ifc.toml"])
def test_settings_under_a_name_that_would_go_unread_are_refused(tmp_path, name):
    (tmp_path / name).touch()
    with pytest.raises(InputError, match=r"Rename it to nave\.toml"):
        settings_beside(tmp_path / "nave.ifc")


def test_the_command_line_wins_over_the_file(load):
    assert load(TEXT, code="EHE08").code == "ehe-08"
    assert load(TEXT, code=None).code == "ce-2021"


@pytest.mark.parametrize(
    ("typed", "name"),
    [("EHE 08", "ehe-08"), ("Código Estructural", "ce-2021"), ("CIRSOC 201-05", "cirsoc-201-2005")],
)
def test_a_code_is_known_as_people_type_it(load, typed, name):
    assert load(f'code = "{typed}"').code == name


def test_materials_are_known_by_their_class(load):
    materials = load('[materials]\nconcrete = "HA-35/B/12/IIIa"\nsteel = "B 400 SD"').materials
    assert (materials.fck_mpa, materials.aggregate_mm, materials.exposure, materials.fyk_mpa) == (35, 12, "IIIa", 400)
    assert load('[materials]\nfck_mpa = "H-21"\nfyk_mpa = "ADN 420"').materials.fck_mpa == 21


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("[materials]\n\ncover_mm = 0.03", r"edificio.toml, line 3: cover_mm = 0.03 .* write 30\."),
        ("[materials]\ncover_mm = 3", r"For 3 cm, write 30\."),
        ("[materials]\nfck_mpa = 250", r"For 250 kp/cm², write 25\."),
        ("[materials]\nfck_mpa = nan", "line 2: .*finite"),
        ("[materials]\nfkc_mpa = 30", "line 2: .*Did you mean fck_mpa"),
        ("[materials]\ncover_cm = 3", "Did you mean cover_mm, in that unit"),
        ("fck_mpa = 30", r"belongs under \[materials\]"),
        ('[materials]\ncode = "ehe-08"', "top of the file"),
        ("[materials]\nfck_mpa = 27,5", "line 2: .*decimals with a point"),
        ("code = EHE08", "line 1: .*in quotes"),
        ('code = "cirsoc"', "The codes are .*cirsoc-201-2005"),
        (TEXT + '[[loads]]\nselect = "IfcSlab"\ncase = "dead"\narea_kn_m2 = 2000', "line 10: area_kn_m2 = 2000 .*unit"),
        (TEXT.replace("live", "alive"), 'line 5: case = "alive" .*"live"'),
        (TEXT.replace("[[loads]]", "[loads]"), r"\[\[loads\]\]"),
        ('[[loads]]\ncase = "dead"\narea_kn_m2 = 1', "line 1: select is missing"),
        (TEXT.replace("= 3", "= true"), "line 6: area_kn_m2 = true cannot be true or false"),
        ("[lateral]\nwind_by_height = [[0, 0.8], [30000, 1.5]]", r"For 30000 mm, write 30\."),
        ("ISO-10303-21;", "is an IFC model"),
    ],
)
def test_a_mistake_is_told_with_its_line_and_cure(load, text, said):
    with pytest.raises(InputError, match=said):
        load(text)


def test_random_damage_gives_settings_or_a_refusal(tmp_path):
    random, refused = np.random.default_rng(0), 0
    whole = (TEXT + '[materials]\nconcrete = "HA-30/B/20/IIa"\ncover_mm = 30\n[sheets]\npaper = "A3"\n').encode()
    for _ in range(400):
        damaged, at = bytearray(whole), random.integers(len(whole))
        damaged[at : at + random.integers(6)] = random.bytes(random.integers(3))
        (tmp_path / "a.toml").write_bytes(damaged)
        try:
            load_settings(tmp_path / "a.toml")
        except InputError as error:
            refused += str(error).startswith("a.toml")
    assert 200 < refused < 400

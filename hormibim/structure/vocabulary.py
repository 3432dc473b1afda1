"""What the names of materials and types mean, in the languages that models come in."""

from __future__ import annotations

import re
import tomllib
import unicodedata
from functools import cache
from importlib.resources import files
from typing import Literal

from hormibim.model.materials import Substance
from hormibim.model.units import KN, MPA

Trait = Literal["precast", "prestressed", "footing", "raft", "on-ground", "corbel", "blinding", "ribbed"]

_WORDS = tomllib.loads((files(__package__) / "vocabulary.toml").read_text(encoding="utf-8"))
_MATERIALS: list[tuple[Substance, float, str]] = [
    (entry["substance"], entry["weight_kn_m3"], "|".join(entry["words"])) for entry in _WORDS["materials"]
]
_TRAITS: dict[Trait, str] = {trait: "|".join(words) for trait, words in _WORDS["traits"].items()}

_STRENGTHS = (
    r"\bh[amp]?[- ]?(\d\d)\b",  # HA-30, H-21
    r"\bc ?(\d\d) ?[/-] ?\d\d",  # C30/37
    r"(?<![\d.,])(\d\d(?:[.,]\d)?) ?(?:mpa|n/mm)",
    r"\bf'?ck? ?[=:]? ?(\d\d)\b",
)


@cache
def material_named(name: str) -> tuple[Substance, float] | None:
    """The substance and its weight in N/m³, or None where the name says nothing."""
    text = _plain(name)
    return next(((substance, weight * KN) for substance, weight, words in _MATERIALS if re.search(words, text)), None)


@cache
def traits_of(name: str) -> frozenset[Trait]:
    text = _plain(name)
    return frozenset(trait for trait, words in _TRAITS.items() if re.search(words, text))


@cache
def strength_named(name: str) -> float | None:
    text = _plain(name)
    for pattern in _STRENGTHS:
        if found := re.search(pattern, text):
            return float(found[1].replace(",", ".")) * MPA
    if found := re.search(r"(\d{4}) ?psi", text):
        return round(float(found[1]) * 0.006895) * MPA
    # A lone C30, and Russia's B30, give the cube's strength; the cylinder's is four fifths of it.
    found = re.search(r"\b[cbв](\d\d)\b", text)
    return round(float(found[1]) * 0.8) * MPA if found else None


def exposure_named(name: str) -> str | None:
    """The last part of a Spanish designation: HA-30/B/20/IIa."""
    found = re.search(r"H[AMP]-?\d\d/\w/\d+/([\w+]+)", name, re.IGNORECASE)
    return found[1] if found else None


def _plain(name: str) -> str:
    """Lower case, with no accents on Latin letters and no underscores."""
    text = re.sub(r"(?<=[a-z])[\u0300-\u036f]+", "", unicodedata.normalize("NFD", name.lower()))
    return unicodedata.normalize("NFC", text).replace("_", " ").replace("ß", "ss")

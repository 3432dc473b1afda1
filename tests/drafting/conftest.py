import pytest
import shapely

from hormibim import design_model
from hormibim.settings import Settings
from samples.modeller import Modeller, rectangle


def small_building():
    """A skew bay with a round column, a wall with a window, and names that CAD would take for commands."""
    model = Modeller("Año \\P{nuevo} %%c")
    model.storey("Cimentación", 0)
    model.storey("屋面 Крыша", 3)
    corners = {"P1": (0, 0), "P2": (5, 0), "%%uP3": (6, 4), "P4": (0, 4)}
    for name, at in corners.items():
        model.column(name, at, 0, 3, 0.4 if name == "P2" else rectangle(0.3, 0.3))
    ring = list(corners.values())
    for number, (start, end) in enumerate(zip(ring, [*ring[1:], ring[0]], strict=True), 1):
        model.beam(f"V{number}", (*start, 2.75), (*end, 2.75), rectangle(0.3, 0.5))
    model.wall("M1", (0, 0.15), (0, 3.85), 0, 2.5, 0.2, [shapely.box(1, 1, 2, 2)])
    model.slab("L1", shapely.Polygon(ring).buffer(0.15, join_style="mitre"), 3, 0.2)
    return model


@pytest.fixture(scope="session")
def delivered(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sheets")
    return design_model(small_building().save(folder / "bay.ifc"), folder / "out", Settings())

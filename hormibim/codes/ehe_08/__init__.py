"""EHE-08, Spain's Instrucción de Hormigón Estructural (2008), with the CTE's actions."""

from hormibim.codes.ehe_08.anchorage import EheAnchorage
from hormibim.codes.ehe_08.bending import EheBending
from hormibim.codes.ehe_08.columns import EheColumns
from hormibim.codes.ehe_08.footings import EheFootings
from hormibim.codes.ehe_08.limits import EheLimits
from hormibim.codes.ehe_08.materials import EheMaterials
from hormibim.codes.ehe_08.punching import EhePunching
from hormibim.codes.ehe_08.service import EheService
from hormibim.codes.ehe_08.shear import EheShear
from hormibim.codes.ehe_08.special import EheSpecial
from hormibim.codes.ehe_08.struts import EheStruts
from hormibim.codes.ehe_08.torsion import EheTorsion
from hormibim.codes.protocol import Code
from hormibim.codes.protocol.wording import SPAIN
from hormibim.codes.spain.actions import CteActions

CODE = Code(
    name="ehe-08",
    title="EHE-08",
    replaced_by="Código Estructural (2021)",
    materials=EheMaterials(),
    actions=CteActions(favourable_dead=1.0),  # table 12.1.a
    bending=EheBending(),
    shear=EheShear(),
    torsion=EheTorsion(),
    punching=EhePunching(),
    columns=EheColumns(),
    limits=EheLimits(),
    anchorage=EheAnchorage(),
    service=EheService(),
    footings=EheFootings("EHE-08 58.4.2.1.1", "EHE-08 58.4.1.1", rigid_overhang=2.0),
    struts=EheStruts(),
    special=EheSpecial(),
    wording=SPAIN,
)

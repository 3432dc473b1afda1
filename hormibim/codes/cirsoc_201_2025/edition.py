"""The clause numbers and coefficients of CIRSOC 201-2025."""

from hormibim.codes.cirsoc.edition import Edition
from hormibim.model.units import MPA

EDITION = Edition(
    title="CIRSOC 201-2025",
    clauses={
        "bending": "22.2", "phi": "21.2.2", "ductility": "9.3.3.1", "columns": "22.4",
        "shear": "22.5.1.1", "concrete-shear": "22.5.5.1", "stirrups": "22.5.8.5.3", "shear-limit": "22.5.1.2",
        "least-stirrups": "9.6.3.4", "stirrup-spacing": "9.7.6.2.2", "ties": "25.7.2.1",
        "torsion": "22.7.6.1", "torsion-limit": "22.7.7.1", "least-torsion": "9.6.4.3",
        "punching": "22.6.5.2", "moment-transfer": "8.4.4.2", "punching-steel": "22.6.7",
        "punching-limit": "22.6.6.3",
        "buckling-length": "6.6.4.4.3", "magnifier": "6.6.4.5", "second-order": "6.8", "least-column": "10.6.1.1",
        "least-beam": "9.6.1.2", "least-slab": "7.6.1", "shrinkage": "24.4.3.2", "least-wall": "11.6.2",
        "development": "25.4.2.4", "hook": "25.4.3.1", "compression-development": "25.4.9", "lap": "25.5.2.1",
        "compression-lap": "25.5.5.1",
        "cracks": "24.3.2", "inertia": "24.2.3.5", "creep": "24.2.4.1", "deflection": "24.2.2",
        "footing": "13.2.7", "soil": "13.3.1.1", "footing-shear": "13.2.6.2",
        "tie": "23.7.2", "strut": "23.4.3", "node": "23.9.2", "bearing": "22.8.3.2",
        "corbel": "16.5.5.1", "corbel-limit": "16.5.2.4", "corbel-links": "16.5.5.2", "corbel-anchorage": "16.5.6.3",
        "corner": "23.10", "joint": "15.4.2.3",
    },
    sixteenth=0.062,
    twelfth=0.083,
    sixth=0.17,
    third=0.33,
    five_twelfths=0.42,
    two_thirds=0.66,
    rupture=0.62,
    least_web_stress=0.35 * MPA,
)  # fmt: skip

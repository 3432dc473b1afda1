"""The clause numbers and coefficients of CIRSOC 201-2005."""

from hormibim.codes.cirsoc.edition import Edition
from hormibim.model.units import MPA

EDITION = Edition(
    title="CIRSOC 201-2005",
    clauses={
        "bending": "10.2", "phi": "9.3.2", "ductility": "10.3.5", "columns": "10.3",
        "shear": "11.1.1", "concrete-shear": "11.3", "stirrups": "11.5.7.2", "shear-limit": "11.5.7.9",
        "least-stirrups": "11.5.6.3", "stirrup-spacing": "11.5.5", "ties": "7.10.5.2",
        "torsion": "11.6.3.6", "torsion-limit": "11.6.3.1", "least-torsion": "11.6.5.3",
        "punching": "11.12.2.1", "moment-transfer": "11.12.6", "punching-steel": "11.12.3",
        "punching-limit": "11.12.3.2",
        "buckling-length": "10.12.1", "magnifier": "10.12.3", "second-order": "10.10.1", "least-column": "10.9.1",
        "least-beam": "10.5.1", "least-slab": "10.5.4", "shrinkage": "7.12.2.1", "least-wall": "11.10.9",
        "development": "12.2.3", "hook": "12.5", "compression-development": "12.3", "lap": "12.15",
        "compression-lap": "12.16.1",
        "cracks": "10.6.4", "inertia": "9.5.2.3", "creep": "9.5.2.5", "deflection": "9.5.2.6",
        "footing": "15.4", "soil": "15.2.2",
        "tie": "A.4.1", "strut": "A.3.2", "node": "A.5.2", "bearing": "10.17.1",
        "corbel": "11.9.3", "corbel-limit": "11.9.3.2.1", "corbel-links": "11.9.4", "corbel-anchorage": "11.9.6",
        "corner": "A.5.2", "joint": "21.5.3.1",
    },
    sixteenth=1 / 16,
    twelfth=1 / 12,
    sixth=1 / 6,
    third=1 / 3,
    five_twelfths=5 / 12,
    two_thirds=2 / 3,
    rupture=0.625,
    least_web_stress=0.33 * MPA,
)  # fmt: skip

import numpy as np

from hormibim.design.plates.meshes import Layer
from hormibim.design.plates.zones import Ends, zones_for
from tests.reinforce.plates.test_verification import slab


def test_a_peak_does_not_crowd_the_thin_bars_of_a_whole_cramped_edge():
    plan, _ = slab()
    short = np.zeros(plan.stations.points.shape[:2])
    # At 25 cm, two Ø8 to a gap give 4.0 cm²/m and three give 6.0; one Ø12, at 4.5, would serve for both needs.
    short[1:8, 2:50], short[1:8, 46:50] = 3.6e-4, 4.4e-4
    layer = Layer(face=1, way=0, diameter=0.008, spacing=0.25, thickest=0.014, seat=0.07, is_outer=True)
    zones = zones_for(plan.strip, plan.stations, layer, short, Ends(short > 0, short > 0, 0.014))
    by_width = sorted(zones, key=lambda zone: zone.low - zone.high)
    assert [(round(zone.diameter, 3), zone.per_gap) for zone in by_width] == [(0.008, 2), (0.008, 3)]

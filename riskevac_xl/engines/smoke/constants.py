"""Constants of the zone model, in m, s, kg, kW and K (BRI Report No. 154, appendix 2)."""

KELVIN = 273.0
GAS = 353.0  # density × temperature of air
GRAVITY = 9.8
FLOW_COEFFICIENT = 0.7
CP = 1.0  # read
STEFAN_BOLTZMANN = 5.67e-11
LEAST_HEAT_TRANSFER = 0.02
HIGHEST_LAYER = 0.99  # of the ceiling height; read
HOTTEST_LAYER = 5000.0  # assumed: without an oxygen limit, a large fire in a closet would reach millions of K
DROPPED = 0.9  # "the layer has dropped 10 %"
HOT_LAYER = 200.0  # °C; assumed: above this, a layer's radiation endangers the people under it
NEAR_LIMIT = 0.1  # m above the limit height; assumed: a zone model cannot place a layer more closely
DOOR_GAP = 0.01  # per open leaf of a shut door; assumed

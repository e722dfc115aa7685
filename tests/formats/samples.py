"""A small file of each format, written for these tests."""

PLAN = """{
  "name": "Café",
  "clock": {"origin": "2026-12-21T08:00", "unit": "minute"},
  "horizon": "12:00",
  "parameters": {"delay": {"in": [0, {"min": 5, "max": 6}]}},
  "events": {
    "café": ["8:30 am", "09:00", "15m", "5m"],
    "bus": {"earliest_start": "2 * delay", "duration": {"min": 10, "max": 20}, "cost": 2},
    "taxi": [0, 60, 5],
    "call": {"duration": 0, "name": "a call"}
  },
  "composites": {"trip": ["bus", "taxi"]},
  "initial": ["café", "trip"],
  "constraints": [
    {"from": "trip", "to": "café", "allen": ["before", "meets"], "end_to_start": {"max": 9}},
    {"from": "taxi", "to": "café", "forbidden": [[0, 30], [1, 35]]},
    {"if": [{"of": "delay", "value": 0}], "of": "trip", "picks": ["bus"]},
    {"disjoint": ["call", "trip"]}
  ],
  "activations": [
    {"if": [{"of": "café", "start": 30}], "activate": "call"},
    {"if": ["taxi"], "activate": "call"}
  ],
  "minimize": "cost"
}
"""

JOB_SHOP = """# two jobs, three machines
2 3
0 3  1 2  2 10
2 4  0 0  1 11
"""

TAILLARD = """Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound
 2 3 1 1 16 15
Times
 3 2 10
 4 0 11
Machines
 1 2 3
 3 1 2
"""

FLEXIBLE_SHOP = """2 3 1.33
2  2 1 3 2 5  1 3 4
1  1 1 12
"""

FRB = """ 0 1: (0 0) (1 1) (2 2)
 1 2: (0 0) (1 1) (2 2)
 0 2: (0 0) (1 1) (2 2)
 1 0: (0 1) (0 2) (1 2)
"""

GQR = """2 #chain
 0 1 ( < m )
 1 2 ( < )
.
"""

XCSP3 = """<?xml version="1.0" encoding="UTF-8"?>
<instance format="XCSP3" type="CSP">
  <variables>
    <var id="y" note="café"> 1 3..4 </var>
    <array id="x" size="[3]"> 0..1 </array>
  </variables>
  <constraints>
    <group>
      <extension> <list> %0 %1 </list> <conflicts> (0,0)(1,1) </conflicts> </extension>
      <args> x[0..1] </args>
      <args> x[1] x[2] </args>
    </group>
    <block class="rest">
      <extension> <list> y x[0] </list> <supports> (1,*)(3,1)(4,0) </supports> </extension>
      <extension> <list> y </list> <conflicts> 4 </conflicts> </extension>
    </block>
  </constraints>
</instance>
"""

SAMPLES = {
    "json": PLAN,
    "jobshop": JOB_SHOP,
    "taillard": TAILLARD,
    "fjsp": FLEXIBLE_SHOP,
    "frb": FRB,
    "gqr": GQR,
    "xcsp3": XCSP3,
}

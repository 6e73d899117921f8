# The acrylic fibre plant with the copolymerisation inside its first stage (thesis 7.5.3, appendix D.2). Each batch gets
# its own time and its own charges of vinyl acetate (1) and acrylonitrile (2): more monomer is faster, and dearer.
# Amounts are in kmol, volumes in m3, and the product in t. docs/recipes.md lists all that is ASSUMED, and why.
format: 1
name: Acrylic fibre, with its reaction
objective: profit
horizon: 30
storage: none
units: [R1, P1, C1, P2, F1, P3, R2, P4, F2, P5, D1, P6, E1, V1]
models:
  copolymerisation:
    parameters:
      T: 323.15
      kD: 3.46e-6    # Per second. ASSUMED: printed as 3.46e6.
      f: 0.8
      volume: 600    # ASSUMED: the initiator is spread over both phases.
      partition: 2.5 # ASSUMED constant: acrylonitrile in the water, to that in the drops.
      r1: 0.061
      r2: 4.05
      kP1: 2340
      kT1: 2.94e+7
      kP2: 61100
      kT2: 9.42e+8
      price1: 86.09  # ASSUMED: 1000 and 1200 for a tonne, and 40 for an hour of heating.
      price2: 63.67
      heating: 40
    decisions:
      charge1: {min: 5, max: 40}
      charge2: {min: 10, max: 80}
    states: {I: 0.062, M1: charge1, M2: charge2, P1: 0, P2: 0}
    intermediates:
      ratio: M2/(partition + 1)/M1
      # The volume of each monomer and polymer in the drops, and its free volume (D.10 to D.12).
      vM1: M1*86.09/925
      vM2: M2/(partition + 1)*53.06/810
      vP1: P1*86.09/1190
      vP2: P2*53.06/1184
      fM1: 0.025 + 0.001*(T - 173)
      fM2: 0.025 + 0.001*(T - 189)
      fP1: 0.025 + 7e-4*(T - 305)
      fP2: 0.025 + 1.5e-4*(T - 358)
      v1: charge1*86.09/925
      v2: charge2/(partition + 1)*53.06/810
      change: (vM1*fM1 + vM2*fM2 + vP1*fP1 + vP2*fP2)/(vM1 + vM2 + vP1 + vP2) - (v1*fM1 + v2*fM2)/(v1 + v2)
      # The gel and glass effects (D.9). ASSUMED: where the formula turns negative, the reaction all but stops.
      printed: exp(-146.8*change - 1076.3*change^2) + 92.9*change
      gel: (printed + sqrt(printed^2 + 0.01))/2
      # The radicals (D.6 to D.8), and the monomers that they take up in an hour (D.4, D.5).
      psi1: kP1^2/kT1
      psi2: kP2^2/kT2
      zeta: 107.84*exp(-63.64*ratio/(1 + ratio))
      s: r2/r1*ratio
      k: 3600*sqrt(2*f*kD*I/volume*gel/(1/psi1 + 2*zeta*s/sqrt(psi1*psi2) + s^2/psi2))
      uptake1: k*M1*(1 + ratio/r1)
      uptake2: k*M1*ratio*(1/r1 + s)
      # ASSUMED: the controller is perfect, and so keeps the two monomers in the ratio of their charges.
      feed: uptake2 - M2/M1*uptake1
      polymer: (P1*86.09 + P2*53.06)/1000
      acrylonitrile: (1 + r2*ratio)*53.06/((1 + r2*ratio)*53.06 + (1 + r1/ratio)*86.09)
      spent: price1*charge1 + price2*(M2 + P2)
    rates: {I: -3600*kD*I, M1: -uptake1, M2: feed - uptake2, P1: uptake1, P2: uptake2}
products:
  A:
    batch_size: 2.5
    price: 5900
    demand: 5
    shortfall_penalty: 10000
    recipe:
    - name: polymerisation
      units: [R1]
      time: {min: 2.25, max: 4.5, nominal: 4.412}
      prepare: 0.2
      unload: 0.3
      dynamics:
        model: copolymerisation
        cost: spent + heating*t
        final: {polymer: {min: 2.5}, acrylonitrile: {min: 0.85, max: 0.95}}
    - {units: {P1: 0.3}, prepare: 0.2, load: 0, unload: 0}
    - {units: {C1: 2.5}, prepare: 0.5, load: 0.3, unload: 0.75, sync: process}
    - {units: {P2: 0.75}, prepare: 0.2, load: 0, unload: 0}
    - {units: {F1: 0.75}, prepare: 0.5, load: 0, unload: 0, sync: load}
    - {units: {P3: 0.75}, prepare: 0.2, load: 0, unload: 0, sync: load}
    - {units: {R2: 1}, prepare: 0.3, load: 0.75, unload: 0.75, sync: process}
    - {units: {P4: 0.75}, prepare: 0.2, load: 0, unload: 0}
    - {units: {F2: 0.75}, prepare: 0.5, load: 0, unload: 0, sync: load}
    - {units: {P5: 0.75}, prepare: 0.2, load: 0, unload: 0, sync: load}
    - {units: {D1: 0.75}, prepare: 0.2, load: 0, unload: 0, sync: load}
    - {units: {P6: 0.75}, prepare: 0.2, load: 0, unload: 0, sync: load}
    - {units: {E1: 0.75}, prepare: 0.2, load: 0, unload: 0, sync: load}
    - {units: {V1: 3.5}, prepare: 0.3, load: 0.75, unload: 0, sync: process}
  B:
    batch_size: 1.8
    price: 5850
    demand: 3.6
    shortfall_penalty: 10000
    recipe:
    - name: polymerisation
      units: [R1]
      time: {min: 1.9, max: 4.3, nominal: 2.863}
      prepare: 0.2
      unload: 0.75
      dynamics:
        model: copolymerisation
        cost: spent + heating*t
        final: {polymer: {min: 1.8}, acrylonitrile: {min: 0.85, max: 0.95}}
    - {units: {P2: 0.75}, prepare: 0.2, load: 0, unload: 0}
    - {units: {F1: 0.75}, prepare: 0.5, load: 0, unload: 0, sync: load}
    - {units: {P3: 0.75}, prepare: 0.2, load: 0, unload: 0, sync: load}
    - {units: {R2: 0.75}, prepare: 0.3, load: 0.75, unload: 0.75, sync: process}
    - {units: {P4: 0.75}, prepare: 0.2, load: 0, unload: 0}
    - {units: {F2: 0.75}, prepare: 0.5, load: 0, unload: 0, sync: load}
    - {units: {P5: 0.75}, prepare: 0.2, load: 0, unload: 0, sync: load}
    - {units: {D1: 0.75}, prepare: 0.2, load: 0, unload: 0, sync: load}
    - {units: {P6: 0.75}, prepare: 0.2, load: 0, unload: 0, sync: load}
    - {units: {E1: 0.75}, prepare: 0.2, load: 0, unload: 0, sync: load}
    - {units: {V1: 3}, prepare: 0.3, load: 0.75, unload: 0, sync: process}
  C:
    batch_size: 1.5
    price: 5926.67
    demand: 3
    shortfall_penalty: 10000
    recipe:
    - name: polymerisation
      units: [R1]
      time: {min: 1.8, max: 3.6, nominal: 3.554}
      prepare: 0.2
      unload: 0.3
      dynamics:
        model: copolymerisation
        cost: spent + heating*t
        final: {polymer: {min: 1.5}, acrylonitrile: {min: 0.85, max: 0.95}}
    - {units: {P1: 0.3}, prepare: 0.2, load: 0, unload: 0}
    - {units: {C1: 2}, prepare: 0.5, load: 0.3, unload: 0.75, sync: process}
    - {units: {P2: 0.75}, prepare: 0.2, load: 0, unload: 0}
    - {units: {F1: 0.75}, prepare: 0.5, load: 0, unload: 0, sync: load}
    - {units: {P3: 0.75}, prepare: 0.2, load: 0, unload: 0, sync: load}
    - {units: {R2: 0.5}, prepare: 0.3, load: 0.75, unload: 0.75, sync: process}
    - {units: {P4: 0.75}, prepare: 0.2, load: 0, unload: 0}
    - {units: {F2: 0.75}, prepare: 0.5, load: 0, unload: 0, sync: load}
    - {units: {P5: 0.75}, prepare: 0.2, load: 0, unload: 0, sync: load}
    - {units: {D1: 0.75}, prepare: 0.2, load: 0, unload: 0, sync: load}
    - {units: {P6: 0.75}, prepare: 0.2, load: 0, unload: 0, sync: load}
    - {units: {E1: 0.75}, prepare: 0.2, load: 0, unload: 0, sync: load}
    - {units: {V1: 1.5}, prepare: 0.3, load: 0.75, unload: 0, sync: process}

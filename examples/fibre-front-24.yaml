# Acrylic fibre plant of Grau et al. 1996 (thesis 4.6.2, 9.7, tables D.1 and D.2). Stage times and batch sizes are the
# thesis's. Prices, costs, impacts and all changeover data are ASSUMED, sized to the thesis's totals, since it gives
# them only in figures. The whole line's cleaning cost and impact are booked on V1.
format: 1
name: Acrylic fibre, up to 24 batches
objective: profit
horizon: 140
storage: none
cleaning: per_batch
units: [R1, P1, C1, P2, F1, P3, R2, P4, F2, P5, D1, P6, E1, V1]
products:
  A:
    batch_size: 2.5
    batches: {min: 10, max: 12}
    price: 5200
    cost: 3500
    impact: 9.85
    recipe:
    - {units: {R1: 2}, prepare: 0.2, load: 0, unload: 0.3}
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
    batches: {min: 4, max: 5}
    price: 5100
    cost: 2550
    impact: 6.42
    recipe:
    - {units: {R1: 3}, prepare: 0.2, load: 0, unload: 0.75}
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
    batches: {min: 6, max: 7}
    price: 5200
    cost: 2130
    impact: 5.76
    recipe:
    - {units: {R1: 1}, prepare: 0.2, load: 0, unload: 0.3}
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
changeovers:
- method: steam
  units: [R1, P1, C1, P2, F1, P3, R2, P4, F2, P5, D1, P6, E1]
  time:
    idle: {A: 0.8, B: 0.72, C: 0.64}
    A: {idle: 0.8, A: 0.48, B: 0.96, C: 0.8}
    B: {idle: 0.72, A: 0.88, B: 0.48, C: 1.04}
    C: {idle: 0.88, A: 0.96, B: 0.72, C: 0.4}
- method: steam
  units: [V1]
  time:
    idle: {A: 0.8, B: 0.72, C: 0.64}
    A: {idle: 0.8, A: 0.48, B: 0.96, C: 0.8}
    B: {idle: 0.72, A: 0.88, B: 0.48, C: 1.04}
    C: {idle: 0.88, A: 0.96, B: 0.72, C: 0.4}
  cost:
    idle: {A: 800, B: 720, C: 640}
    A: {idle: 800, A: 480, B: 960, C: 800}
    B: {idle: 720, A: 880, B: 480, C: 1040}
    C: {idle: 880, A: 960, B: 720, C: 400}
  impact:
    idle: {A: 2.2, B: 1.98, C: 1.76}
    A: {idle: 2.2, A: 1.32, B: 2.64, C: 2.2}
    B: {idle: 1.98, A: 2.42, B: 1.32, C: 2.86}
    C: {idle: 2.42, A: 2.64, B: 1.98, C: 1.1}
- method: water
  units: [R1, P1, C1, P2, F1, P3, R2, P4, F2, P5, D1, P6, E1]
  time:
    idle: {A: 3.8, B: 3.42, C: 3.04}
    A: {idle: 3.8, A: 2.28, B: 4.56, C: 3.8}
    B: {idle: 3.42, A: 4.18, B: 2.28, C: 4.94}
    C: {idle: 4.18, A: 4.56, B: 3.42, C: 1.9}
- method: water
  units: [V1]
  time:
    idle: {A: 3.8, B: 3.42, C: 3.04}
    A: {idle: 3.8, A: 2.28, B: 4.56, C: 3.8}
    B: {idle: 3.42, A: 4.18, B: 2.28, C: 4.94}
    C: {idle: 4.18, A: 4.56, B: 3.42, C: 1.9}
  cost:
    idle: {A: 150, B: 135, C: 120}
    A: {idle: 150, A: 90, B: 180, C: 150}
    B: {idle: 135, A: 165, B: 90, C: 195}
    C: {idle: 165, A: 180, B: 135, C: 75}
  impact:
    idle: {A: 0.18, B: 0.162, C: 0.144}
    A: {idle: 0.18, A: 0.108, B: 0.216, C: 0.18}
    B: {idle: 0.162, A: 0.198, B: 0.108, C: 0.234}
    C: {idle: 0.198, A: 0.216, B: 0.162, C: 0.09}
- method: solvent
  units: [R1, P1, C1, P2, F1, P3, R2, P4, F2, P5, D1, P6, E1]
  time:
    idle: {A: 1.9, B: 1.71, C: 1.52}
    A: {idle: 1.9, A: 1.14, B: 2.28, C: 1.9}
    B: {idle: 1.71, A: 2.09, B: 1.14, C: 2.47}
    C: {idle: 2.09, A: 2.28, B: 1.71, C: 0.95}
- method: solvent
  units: [V1]
  time:
    idle: {A: 1.9, B: 1.71, C: 1.52}
    A: {idle: 1.9, A: 1.14, B: 2.28, C: 1.9}
    B: {idle: 1.71, A: 2.09, B: 1.14, C: 2.47}
    C: {idle: 2.09, A: 2.28, B: 1.71, C: 0.95}
  cost:
    idle: {A: 1400, B: 1260, C: 1120}
    A: {idle: 1400, A: 840, B: 1680, C: 1400}
    B: {idle: 1260, A: 1540, B: 840, C: 1820}
    C: {idle: 1540, A: 1680, B: 1260, C: 700}
  impact:
    idle: {A: 1.3, B: 1.17, C: 1.04}
    A: {idle: 1.3, A: 0.78, B: 1.56, C: 1.3}
    B: {idle: 1.17, A: 1.43, B: 0.78, C: 1.69}
    C: {idle: 1.43, A: 1.56, B: 1.17, C: 0.65}

# Acrylic fibre plant of Grau et al. 1996 (thesis 4.6.2, 9.7, tables D.1 and D.2). Stage times and batch sizes are the
# thesis's. Prices, costs, impacts and all changeover data are ASSUMED, sized to the thesis's totals, since it gives
# them only in figures. The whole line's cleaning cost and impact are booked on V1.
format: 1
name: Acrylic fibre, 24 batches
objective: profitability
horizon: 120
storage: none
cleaning: per_batch
units: [R1, P1, C1, P2, F1, P3, R2, P4, F2, P5, D1, P6, E1, V1]
products:
  A:
    batch_size: 2.5
    batches: 12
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
    batches: 5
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
    batches: 7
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

# The fibre plant of dynamic-fibre.yaml, with a flexible recipe in place of its model (thesis 7.5.3). Each first stage is
# what `batchwright recipe examples/dynamic-fibre.yaml --product A --points 9 --fit piecewise` writes, and likewise for
# B and C. docs/recipes.md lists all that is ASSUMED.
format: 1
name: Acrylic fibre, with flexible recipes
objective: profit
horizon: 30
storage: none
units: [R1, P1, C1, P2, F1, P3, R2, P4, F2, P5, D1, P6, E1, V1]
products:
  A:
    batch_size: 2.5
    price: 5900
    demand: 5
    shortfall_penalty: 10000
    recipe:
    - name: polymerisation
      units: {R1: {min: 2.25, max: 4.5, nominal: 4.412}}
      prepare: 0.2
      unload: 0.3
      cost: [[2.25, 6348.65], [2.53125, 5669.13], [2.8125, 5256.8], [3.09375, 4990.9], [3.375, 4807.15], [3.65625, 4674.17], [3.9375, 4574.96], [4.21875, 4499.53], [4.5, 4441.63]]
      conditions:
        charge1: [[2.25, 7.78124], [2.53125, 9.14622], [2.8125, 8.37848], [3.09375, 7.87615], [3.375, 7.52271], [3.65625, 7.26131], [3.9375, 7.0611], [4.21875, 6.90399], [4.412, 6.81496], [4.5, 6.77866]]
        charge2: [[2.25, 80], [2.53125, 66.8895], [2.8125, 61.2747], [3.09375, 57.601], [3.375, 55.0162], [3.65625, 53.1045], [3.9375, 51.6403], [4.21875, 50.4913], [4.412, 49.8402], [4.5, 49.5747]]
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
      units: {R1: {min: 1.9, max: 4.3, nominal: 2.863}}
      prepare: 0.2
      unload: 0.75
      cost: [[1.9, 5688.87], [2.2, 4702.04], [2.5, 4152.92], [2.863, 3776.64], [3.1, 3624.69], [3.4, 3489.46], [3.7, 3394.36], [4, 3325.41], [4.3, 3310.58]]
      conditions:
        charge1: [[1.9, 5], [2.2, 5], [2.5, 6.66511], [2.863, 5.95679], [3.1, 5.66421], [3.4, 5.39736], [3.7, 5.20323], [4, 5.05652], [4.3, 5]]
        charge2: [[1.9, 76.0723], [2.2, 60.2284], [2.5, 48.7443], [2.863, 43.5641], [3.1, 41.4243], [3.4, 39.4728], [3.7, 38.053], [4, 36.9801], [4.3, 36.5667]]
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
      units: {R1: {min: 1.8, max: 2.925, nominal: 2.925}}
      prepare: 0.2
      unload: 0.3
      cost: [[1.8, 5256.98], [2.025, 4373.36], [2.25, 3848.1], [2.475, 3507.41], [2.7, 3282.38], [2.925, 3195.51]]
      conditions:
        charge1: [[1.8, 5], [2.025, 5], [2.25, 5], [2.475, 5.6104], [2.7, 5.18623], [2.925, 5]]
        charge2: [[1.8, 70.1964], [2.025, 56.0449], [2.25, 47.5446], [2.475, 41.0308], [2.7, 37.9287], [2.925, 36.5667]]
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

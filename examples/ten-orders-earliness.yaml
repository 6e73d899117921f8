# Three stages of two units, a tank after each of the first two (Sundaramoorthy and Maravelias 2008; thesis 4.6.1).
format: 1
name: Ten orders, just in time
objective: earliness
storage: tanks
units: [U1, U2, U3, U4, U5, U6]
tanks:
  T1:
    from: [U1, U2]
  T2:
    from: [U3, U4]
products:
  A:
    recipe:
    - units: {U1: 4.66, U2: 5.01}
    - units: {U3: 4.16, U4: 5.01}
    - units: {U5: 5.99, U6: 5.84}
  B:
    recipe:
    - units: {U1: 7.02, U2: 9.32}
    - units: {U3: 6.0, U4: 8.0}
    - units: {U5: 9.79, U6: 4.99}
  C:
    recipe:
    - units: {U1: 3.89, U2: 3.0}
    - units: {U3: 3.34, U4: 3.99}
    - units: {U5: 7.01, U6: 4.16}
  D:
    recipe:
    - units: {U1: 2.67, U2: 5.0}
    - units: {U3: 3.01, U4: 4.18}
    - units: {U5: 5.33, U6: 5.99}
  E:
    recipe:
    - units: {U1: 5.46, U2: 5.01}
    - units: {U3: 4.16, U4: 6.0}
    - units: {U5: 7.01, U6: 5.0}
  F:
    recipe:
    - units: {U1: 6.23, U2: 6.99}
    - units: {U3: 4.16, U4: 5.01}
    - units: {U5: 8.01, U6: 7.5}
  G:
    recipe:
    - units: {U1: 6.24, U2: 9.35}
    - units: {U3: 4.57, U4: 5.85}
    - units: {U5: 6.66, U6: 5.5}
  H:
    recipe:
    - units: {U1: 2.67, U2: 3.33}
    - units: {U3: 9.0, U4: 5.83}
    - units: {U5: 7.12, U6: 6.75}
  I:
    recipe:
    - units: {U1: 12.01, U2: 13.32}
    - units: {U3: 10.01, U4: 6.68}
    - units: {U5: 11, U6: 7.01}
  J:
    recipe:
    - units: {U1: 9.99, U2: 10.68}
    - units: {U3: 6.0, U4: 8.0}
    - units: {U5: 9.79, U6: 6.0}
orders:
- {id: O1, product: A, release: 0, due: 40}
- {id: O2, product: B, release: 10, due: 30}
- {id: O3, product: C, release: 5, due: 40}
- {id: O4, product: D, release: 10, due: 50}
- {id: O5, product: E, release: 20, due: 40}
- {id: O6, product: F, release: 0, due: 50}
- {id: O7, product: G, release: 10, due: 50}
- {id: O8, product: H, release: 5, due: 40}
- {id: O9, product: I, release: 20, due: 70}
- {id: O10, product: J, release: 15, due: 70}
changeovers:
- time:
    A: {B: 1, C: 1, D: 2, E: 3, F: 4, G: 3, H: 2, I: 4, J: 3}
    B: {A: 2, C: 2, D: 1, E: 2, F: 2, G: 1, H: 2, I: 1, J: 2}
    C: {A: 1, B: 4, D: 2, E: 2, F: 3, G: 2, H: 1, I: 2, J: 1}
    D: {A: 2, B: 2, C: 3, E: 1, F: 3, G: 1, H: 2, I: 1, J: 2}
    E: {A: 3, B: 1, C: 1, D: 1, F: 1, G: 2, H: 1, I: 1, J: 2}
    F: {A: 2, B: 2, C: 2, D: 1, E: 4, G: 3, H: 4, I: 2, J: 2}
    G: {A: 1, B: 1, C: 4, D: 2, E: 1, F: 3, H: 2, I: 2, J: 1}
    H: {A: 2, B: 2, C: 3, D: 2, E: 3, F: 2, G: 1, I: 1, J: 1}
    I: {A: 1, B: 3, C: 1, D: 1, E: 2, F: 1, G: 3, H: 2, J: 2}
    J: {A: 2, B: 4, C: 1, D: 2, E: 2, F: 3, G: 4, H: 3, I: 1}

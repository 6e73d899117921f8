format: 1
name: Two orders
units: [U1, U2]
products:
  A: {recipe: [{units: {U1: 2}}, {units: {U2: 3}}]}
  B: {recipe: [{units: {U1: 1}}, {units: {U2: 3}}]}
orders:
- {id: O1, product: A, due: 5, weight: 5}
- {id: O2, product: B, due: 9}

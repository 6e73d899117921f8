# Two competing reactions under a temperature profile (Bhatia and Biegler 1996; thesis 8.5.1).
format: 1
name: A reactor with a temperature profile
objective: profit
horizon: 12
units: [R]
models:
  competing:
    parameters: {alpha: 2, beta: 0.5}
    states: {xA: 1, xB: 0, heat: 0}
    controls:
      u: {min: 0.05, max: 2}
    rates: {xA: -(u + alpha*u^beta)*xA, xB: alpha*u^beta*xA, heat: u}
products:
  P1:
    price: 3
    demand: {min: 1.8}
    shortfall_penalty: 1000
    batches: {min: 0, max: 5}
    recipe:
    - units: [R]
      prepare: 0.5
      time: {min: 0.5, max: 3}
      dynamics:
        model: competing
        parameters: {alpha: 2, beta: 0.5}
        amount: xB
        cost: 6*heat
  P2:
    price: 12
    demand: {min: 1.8}
    shortfall_penalty: 1000
    batches: {min: 0, max: 5}
    recipe:
    - units: [R]
      prepare: 0.5
      time: {min: 0.5, max: 3}
      dynamics:
        model: competing
        parameters: {alpha: 2, beta: 0.4}
        amount: xB
        cost: 6*heat
  P3:
    price: 3
    demand: {min: 1.8}
    shortfall_penalty: 1000
    batches: {min: 0, max: 5}
    recipe:
    - units: [R]
      prepare: 0.5
      time: {min: 0.5, max: 3}
      dynamics:
        model: competing
        parameters: {alpha: 3, beta: 0.5}
        amount: xB
        cost: 6*heat

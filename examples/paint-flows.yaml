# A small paint plant whose cost and impact follow from flows. Try:
#
#   batchwright pareto examples/paint-flows.yaml --objectives makespan,climate,cost -o front.html
#
# The plant is invented. Every price, factor and weight is ILLUSTRATIVE: none comes from an inventory database, and
# none should be used to judge a real product.
format: 1
name: Paint plant
objective: cost
horizon: 48
storage: none
units: [Disperser, Mill, Filler]

# A weight says how many points of `impact` one unit of the category is worth.
categories:
  climate: {unit: kg CO2-eq, weight: 0.001}
  water use: {unit: m3, weight: 0.02}
  smog: {unit: kg NMVOC, weight: 0.05}

flows:
  resin: {unit: kg, price: 1.8, impact: {climate: 2, water use: 0.01, smog: 0.004}}
  pigment: {unit: kg, price: 3, impact: {climate: 4, water use: 0.05}}
  electricity: {unit: kWh, price: 0.2, impact: {climate: 0.4, water use: 0.002}}
  steam: {unit: kg, price: 0.04, impact: {climate: 0.25, water use: 0.001}}
  water: {unit: m3, price: 2, impact: {climate: 0.3, water use: 1}}
  solvent: {unit: kg, price: 1.5, impact: {climate: 1.5, smog: 0.1}}
  waste: {unit: kg, price: 0.6, impact: {climate: 1.2}}

# Amounts are in tonnes. `uses` is an amount for each batch, or an amount for each hour of processing.
products:
  primer:
    batches: 3
    price: 3200
    uses: {resin: 400, pigment: 220, water: 0.4}
    recipe:
    - {name: disperse, units: {Disperser: 2}, unload: 15 min, uses: {electricity: {per_hour: 45}}}
    - {name: mill, units: {Mill: 1.5}, unload: 15 min, uses: {electricity: {per_hour: 75}}}
    - {name: fill, units: {Filler: 2.5}, uses: {electricity: {per_hour: 8}, waste: 5}}
  gloss:
    batches: 2
    price: 3600
    uses: {resin: 450, pigment: 120, water: 0.4}
    recipe:
    - {name: disperse, units: {Disperser: 1.5}, unload: 15 min, uses: {electricity: {per_hour: 45}}}
    - {name: mill, units: {Mill: 3.5}, unload: 15 min, uses: {electricity: {per_hour: 75}}}
    - {name: fill, units: {Filler: 1.5}, uses: {electricity: {per_hour: 8}, waste: 5}}
  enamel:
    batches: 2
    price: 3400
    uses: {resin: 480, pigment: 60, water: 0.45}
    recipe:
    - {name: disperse, units: {Disperser: 3}, unload: 15 min, uses: {electricity: {per_hour: 45}}}
    - {name: mill, units: {Mill: 2.5}, unload: 15 min, uses: {electricity: {per_hour: 75}}}
    - {name: fill, units: {Filler: 1.5}, uses: {electricity: {per_hour: 8}, waste: 5}}

# Three ways to clean between products: water is slow and mild, steam warms the climate, and solvent is fast and dear.
# Going back to the white primer takes longest.
changeovers:
- method: water
  time:
    primer: {gloss: 2, enamel: 1.5}
    gloss: {primer: 4, enamel: 2}
    enamel: {primer: 5, gloss: 4}
  uses: {water: {per_hour: 1.5}, electricity: {per_hour: 4}, waste: 10}
- method: steam
  time:
    primer: {gloss: 1, enamel: 0.75}
    gloss: {primer: 2, enamel: 1}
    enamel: {primer: 2.5, gloss: 2}
  uses: {steam: {per_hour: 600}, waste: 10}
- method: solvent
  time:
    primer: {gloss: 0.5, enamel: 0.5}
    gloss: {primer: 1, enamel: 0.5}
    enamel: {primer: 1.25, gloss: 1}
  uses: {solvent: 40, waste: 45}

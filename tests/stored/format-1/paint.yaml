# A small paint plant to start from; its figures are made up. Replace them with your own, then run:
#   batchwright solve plant.yaml -o plan.xlsx -o plan.html
# Only `units` and `products` are needed. Delete whatever else your plant lacks.
format: 1
name: Paint plant
time_unit: h              # of every bare number: min, h or d. 20 min and 1:30 may be written anywhere
start: 2026-03-02 06:00   # when the plan begins; dates and shifts need it
objective: tardiness      # or makespan, earliness, cost, profit, impact, profitability, productivity, relative_impact
storage: tanks            # where a batch may wait between stages: unlimited, none (in its unit), zero_wait or tanks

# Each unit holds one batch at a time.
units:
  Mixer 1:
  Mixer 2: {downtime: [[2026-03-03 06:00, 2026-03-03 10:00]]}
  Mill:
  Filler: {calendar: two shifts}

# Where a batch may wait. Leave out `from`, `to` or `capacity` for no limit.
tanks:
  Buffer: {from: [Mill], to: [Filler], capacity: 5}

# When units and people work.
calendars:
  two shifts:
    open:
    - {days: [Mon-Fri], from: "06:00", to: "22:00"}
    closed: [[2026-04-03, 2026-04-07]]

# What stages and cleanings share. They claim it with `needs`.
resources:
  operators: {capacity: 2}

# A recipe lists its stages in order. Each gives the units that can run it, with the time on each.
products:
  white:
    batch_size: 4
    recipe:
    - {name: mix, units: {Mixer 1: 3, Mixer 2: 4}, unload: 15 min, needs: {operators: 1}}
    - {name: grind, units: {Mill: 2}}
    - {name: fill, units: {Filler: 1.5}, needs: {operators: 1}}
  red:
    batch_size: 3
    recipe:
    - {name: mix, units: {Mixer 1: 4, Mixer 2: 5}, unload: 15 min, needs: {operators: 1}}
    - {name: grind, units: {Mill: 2.5}, max_wait: 12}   # it must be filled within 12 h
    - {name: fill, units: {Filler: 1}, needs: {operators: 1}}
  black:
    batch_size: 3
    recipe:
    - {name: mix, units: {Mixer 2: 4}, unload: 15 min, needs: {operators: 1}}
    - {name: grind, units: {Mill: 3}}
    - {name: fill, units: {Filler: 1}, needs: {operators: 1}}

# An amount is rounded up to whole batches. `due` may be missed; a `deadline` may not.
# `--orders week.csv` takes these from a file of their own.
orders:
- {id: 1001, product: white, amount: 8, due: 2026-03-02 20:00}
- {id: 1002, product: red, amount: 6, due: 2026-03-03 12:00, weight: 2}
- {id: 1003, product: black, batches: 1, due: 2026-03-03 12:00}
- {id: 1004, product: white, amount: 4, release: 2026-03-03 06:00, due: 2026-03-03 18:00}

# Cleaning between products: one time for every change, or a time for each pair, from -> to.
changeovers:
- {method: rinse, units: [Filler, Buffer], time: 30 min}
- method: wash
  units: [Mixer 1, Mixer 2, Mill]
  time:
    white: {red: 0.5, black: 0.5}
    red: {white: 2, black: 0.5}
    black: {white: forbidden, red: 1.5}

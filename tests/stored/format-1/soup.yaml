# Two days at a make-and-pack soup plant. The plant and its figures are invented. Amounts are tonnes.
#
#   kettles (batches) -> two shared tanks -> can line and pouch line (continuous)
format: 1
name: Soup, make and pack
start: 2026-03-02 06:00 # a Monday
horizon: 2026-03-03 22:00
objective: profit

calendars:
  early: {open: [{days: [Mon-Fri], from: "06:00", to: "14:00"}]}
  staffed: {open: [{days: [Mon-Fri], from: "06:00", to: "22:00"}]}

resources:
  packers: # the late shift can run only one of the lines
    capacity: [{calendar: staffed, amount: 3}, {calendar: early, amount: 2}]

units:
  Kettle 1: {calendar: staffed}
  Kettle 2: {calendar: staffed, downtime: [[2026-03-03 06:00, 2026-03-03 12:00]]}
  Can line: {calendar: staffed}
  Pouch line: {calendar: staffed}

tanks:
  Tank 1: {capacity: 10}
  Tank 2: {capacity: 6}

materials:
  broth: {initial: unlimited, price: 50}
  tomatoes:
    initial: 12
    price: 300
    deliveries: [{at: 2026-03-03 08:00, amount: 18}]
  leeks:
    price: 400
    deliveries: [{at: 2026-03-02 10:00, amount: 12}]
  tomato soup: {storage: tanks}
  leek soup: {storage: tanks}
  tomato cans:
    price: 900
    orders:
    - {id: grocer, due: 2026-03-02 16:00, amount: 14, lateness_price: 150}
    - {id: export, due: 2026-03-03 20:00, amount: 12} # the ship does not wait
  leek cans:
    price: 950
    demand: {max: 12}
  leek pouches:
    price: 1300
    demand: {max: 6}
    orders:
    - {id: caterer, due: 2026-03-02 14:00, amount: 6, lateness_price: 40}

tasks:
  cook tomato:
    uses: {tomatoes: 0.6, broth: 0.4}
    makes: {tomato soup: 1}
    cost: 200
    impact: {per_run: 40, per_amount: 25}
    units:
      Kettle 1: {size: {min: 4, max: 8}, time: 3}
      Kettle 2: {size: {min: 2, max: 5}, time: 2}
  cook leek:
    uses: {leeks: 0.5, broth: 0.5}
    makes: {leek soup: 1}
    cost: 200
    impact: {per_run: 40, per_amount: 30}
    units:
      Kettle 1: {size: {min: 4, max: 8}, time: 4}
      Kettle 2: {size: {min: 2, max: 5}, time: 3}
  can tomato:
    uses: {tomato soup: 1}
    makes: {tomato cans: 1}
    cost: 100
    needs: {packers: 2}
    units:
      Can line: {rate: {min: 1.5, max: 3}, min_time: 2}
  can leek:
    uses: {leek soup: 1}
    makes: {leek cans: 1}
    cost: 100
    needs: {packers: 2}
    units:
      Can line: {rate: {min: 1.5, max: 3}, min_time: 2}
  pouch leek:
    uses: {leek soup: 1}
    makes: {leek pouches: 1}
    cost: 100
    needs: {packers: 3}
    units:
      Pouch line: {rate: {min: 1, max: 2}, min_time: 2}

changeovers:
- {units: [Kettle 1, Kettle 2, Can line], time: 1, cost: 120, impact: 30}
- {units: [Tank 1, Tank 2], time: 1, cost: 60, impact: 15}

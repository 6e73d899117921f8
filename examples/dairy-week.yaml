# A week at a small dairy. The plant, its times and its orders are invented. docs/week.md walks through it.
#
#   milk and cream:     mix -> pasteurise -> (silo)                   -> bottle
#   yoghurt and kefir:  mix -> pasteurise -> ferment -> (cooling tank) -> fill cups, or bottle
format: 1
name: Dairy, week 10
start: 2026-03-02 06:00 # a Monday
objective: tardiness
storage: none # unless a stage says otherwise, a batch goes straight from one unit into the next

calendars:
  early:
    open:
    - {days: [Mon, Tue, Wed, Thu, Fri, Sat], from: "06:00", to: "14:00"}
  late:
    open:
    - {days: [Mon, Tue, Wed, Thu, Fri], from: "14:00", to: "22:00"}
  staffed:
    open:
    - {days: [Mon, Tue, Wed, Thu, Fri], from: "06:00", to: "22:00"}
    - {days: [Sat], from: "06:00", to: "14:00"}

resources:
  fill operators: # the late shift can run only two of the three fillers
    capacity:
    - {calendar: early, amount: 3}
    - {calendar: late, amount: 2}
  cleaning crew:
    capacity:
    - {calendar: early, amount: 1}
    - {calendar: late, amount: 2}

units:
  Mixer 1: {calendar: staffed}
  Mixer 2: {calendar: staffed}
  # Milk bakes on to hot plates, so a pasteuriser may not stand dirty for long.
  Pasteuriser 1: {calendar: staffed, max_dirty_hold: 4 h}
  Pasteuriser 2: {calendar: staffed, max_dirty_hold: 4 h}
  # Fermenters run through the night.
  Fermenter 1: {max_clean_hold: 24 h}
  Fermenter 2: {max_clean_hold: 24 h}
  Fermenter 3: {max_clean_hold: 24 h}
  Bottler 1: {calendar: staffed, max_dirty_hold: 12 h}
  Bottler 2:
    calendar: staffed
    max_dirty_hold: 12 h
    downtime:
    - [2026-03-04 06:00, 2026-03-04 10:00] # planned service
  Cup filler: {calendar: staffed, max_dirty_hold: 12 h}

tanks:
  Silo 1: {from: [Pasteuriser 1, Pasteuriser 2], to: [Bottler 1, Bottler 2]}
  Silo 2: {from: [Pasteuriser 1, Pasteuriser 2], to: [Bottler 1, Bottler 2]}
  Cooling tank: {from: [Fermenter 1, Fermenter 2, Fermenter 3]}

# Amounts are in litres. `max_wait` is how long the product keeps between two stages.
products:
  whole:
    batch_size: 10000
    recipe:
    - {name: mix, units: [Mixer 1, Mixer 2], time: 20 min, load: 15 min, unload: 15 min, max_wait: 2 h}
    - {name: pasteurise, units: {Pasteuriser 1: 45 min, Pasteuriser 2: 1 h}, unload: 10 min, storage: tanks, max_wait: 14 h}
    - {name: bottle, units: {Bottler 1: 2 h, Bottler 2: 2.5 h}, prepare: 10 min, needs: {fill operators: 1}}
  skimmed:
    batch_size: 10000
    recipe:
    - {name: mix, units: [Mixer 1, Mixer 2], time: 30 min, load: 15 min, unload: 15 min, max_wait: 2 h}
    - {name: pasteurise, units: {Pasteuriser 1: 45 min, Pasteuriser 2: 1 h}, unload: 10 min, storage: tanks, max_wait: 14 h}
    - {name: bottle, units: {Bottler 1: 2 h, Bottler 2: 2.5 h}, prepare: 10 min, needs: {fill operators: 1}}
  chocolate:
    batch_size: 6000
    recipe:
    - {name: mix, units: [Mixer 1, Mixer 2], time: 1 h, load: 15 min, unload: 15 min, max_wait: 2 h}
    - {name: pasteurise, units: {Pasteuriser 1: 40 min}, unload: 10 min, storage: tanks, max_wait: 14 h}
    - {name: bottle, units: {Bottler 2: 2 h}, prepare: 10 min, needs: {fill operators: 1}}
  cream:
    batch_size: 3000
    recipe:
    - {name: mix, units: [Mixer 1, Mixer 2], time: 30 min, load: 15 min, unload: 15 min, max_wait: 2 h}
    - {name: pasteurise, units: {Pasteuriser 1: 30 min}, unload: 10 min, storage: tanks, max_wait: 14 h}
    - {name: bottle, units: {Bottler 1: 1.5 h, Bottler 2: 1.5 h}, prepare: 10 min, needs: {fill operators: 1}}
  yoghurt:
    batch_size: 5000
    recipe:
    - {name: mix, units: [Mixer 1, Mixer 2], time: 45 min, load: 15 min, unload: 15 min, max_wait: 2 h}
    - {name: pasteurise, units: {Pasteuriser 2: 50 min}, unload: 15 min, storage: zero_wait}
    - name: ferment
      units: [Fermenter 1, Fermenter 2, Fermenter 3]
      time: 5.5 h
      unload: 20 min
      storage: tanks
      max_wait: 12 h
    - {name: fill, units: {Cup filler: 3 h}, prepare: 15 min, pausable: true, needs: {fill operators: 1}}
  strawberry:
    batch_size: 5000
    recipe:
    - {name: mix, units: [Mixer 1, Mixer 2], time: 1 h, load: 15 min, unload: 15 min, max_wait: 2 h}
    - {name: pasteurise, units: {Pasteuriser 2: 50 min}, unload: 15 min, storage: zero_wait}
    - name: ferment
      units: [Fermenter 1, Fermenter 2, Fermenter 3]
      time: 5.5 h
      unload: 20 min
      storage: tanks
      max_wait: 12 h
    - {name: fill, units: {Cup filler: 3.5 h}, prepare: 15 min, pausable: true, needs: {fill operators: 1}}
  kefir:
    batch_size: 4000
    recipe:
    - {name: mix, units: [Mixer 1, Mixer 2], time: 30 min, load: 15 min, unload: 15 min, max_wait: 2 h}
    - {name: pasteurise, units: {Pasteuriser 2: 50 min}, unload: 15 min, storage: zero_wait}
    - name: ferment
      units: [Fermenter 1, Fermenter 2, Fermenter 3]
      time: 14 h
      unload: 20 min
      storage: tanks
      max_wait: 12 h
    - {name: bottle, units: {Bottler 2: 1.5 h}, prepare: 10 min, needs: {fill operators: 1}}

changeovers:
# Mixers and silos rinse themselves between products.
- {method: rinse, units: [Mixer 1, Mixer 2, Silo 1, Silo 2], time: 15 min}
# Cleaning in place (CIP) takes the crew: between products, and after four batches at the latest.
- method: CIP
  units: [Pasteuriser 1, Pasteuriser 2, Bottler 1, Bottler 2, Cup filler]
  time: 40 min
  every: 4
  needs: {cleaning crew: 1}
# From a plainer product to a richer one, a rinse will do instead.
- method: rinse
  units: [Pasteuriser 1, Pasteuriser 2, Bottler 1, Bottler 2, Cup filler]
  time:
    skimmed: {whole: 10 min, cream: 10 min, chocolate: 10 min}
    whole: {cream: 10 min, chocolate: 10 min}
    yoghurt: {strawberry: 15 min}
# Cultures must not carry over, so a fermenter is sterilised between any two batches.
- method: sterilise
  units: [Fermenter 1, Fermenter 2, Fermenter 3]
  time:
    yoghurt: {yoghurt: 45 min, strawberry: 45 min, kefir: 45 min}
    strawberry: {yoghurt: 45 min, strawberry: 45 min, kefir: 45 min}
    kefir: {yoghurt: 1 h, strawberry: 1 h, kefir: 45 min}
  needs: {cleaning crew: 1}
- {method: CIP, units: [Cooling tank], time: 30 min, needs: {cleaning crew: 1}}

# An order is due when its lorry leaves, and is released when its raw milk has come in. Supermarkets weigh 3.
orders:
# Monday
- {id: D01, product: whole, amount: 20000, due: 2026-03-02 14:00, weight: 3}
- {id: D02, product: skimmed, amount: 10000, due: 2026-03-02 14:00, weight: 3}
- {id: D03, product: cream, amount: 3000, due: 2026-03-02 18:00}
- {id: D04, product: yoghurt, amount: 5000, due: 2026-03-02 14:00}
- {id: D05, product: chocolate, amount: 6000, due: 2026-03-02 21:00}
- {id: D06, product: whole, amount: 10000, due: 2026-03-02 21:00}
- {id: D07, product: skimmed, amount: 10000, due: 2026-03-02 21:00}
- {id: D08, product: strawberry, amount: 5000, due: 2026-03-02 22:00}
# Tuesday
- {id: D09, product: whole, amount: 20000, due: 2026-03-03 12:00, weight: 3}
- {id: D10, product: skimmed, amount: 10000, due: 2026-03-03 12:00, weight: 3}
- {id: D11, product: yoghurt, amount: 5000, due: 2026-03-03 12:00, weight: 3}
- {id: D12, product: kefir, amount: 4000, due: 2026-03-03 16:00}
- {id: D13, product: strawberry, amount: 5000, due: 2026-03-03 16:00}
- {id: D14, product: cream, amount: 3000, release: 2026-03-03 06:00, due: 2026-03-03 16:00}
- {id: D15, product: chocolate, amount: 6000, release: 2026-03-03 06:00, due: 2026-03-03 21:00}
- {id: D16, product: whole, amount: 10000, release: 2026-03-03 06:00, due: 2026-03-03 21:00}
- {id: D17, product: skimmed, amount: 8000, release: 2026-03-03 06:00, due: 2026-03-03 21:00}
- {id: D18, product: yoghurt, amount: 5000, due: 2026-03-03 21:00}
# Wednesday
- {id: D19, product: whole, amount: 20000, release: 2026-03-03 06:00, due: 2026-03-04 12:00, weight: 3}
- {id: D20, product: skimmed, amount: 10000, release: 2026-03-03 06:00, due: 2026-03-04 12:00, weight: 3}
- {id: D21, product: strawberry, amount: 5000, release: 2026-03-03 06:00, due: 2026-03-04 12:00, weight: 3}
- {id: D22, product: chocolate, amount: 6000, release: 2026-03-03 06:00, due: 2026-03-04 12:00}
- {id: D23, product: yoghurt, amount: 5000, release: 2026-03-03 06:00, due: 2026-03-04 16:00}
- {id: D24, product: cream, amount: 3000, release: 2026-03-04 06:00, due: 2026-03-04 16:00}
- {id: D25, product: kefir, amount: 4000, release: 2026-03-03 06:00, due: 2026-03-04 21:00}
- {id: D26, product: whole, amount: 10000, release: 2026-03-04 06:00, due: 2026-03-04 21:00}
- {id: D27, product: skimmed, amount: 10000, release: 2026-03-04 06:00, due: 2026-03-04 21:00}
- {id: D28, product: strawberry, amount: 4500, release: 2026-03-03 06:00, due: 2026-03-04 21:00}
# Thursday
- {id: D29, product: whole, amount: 20000, release: 2026-03-04 06:00, due: 2026-03-05 12:00, weight: 3}
- {id: D30, product: skimmed, amount: 10000, release: 2026-03-04 06:00, due: 2026-03-05 12:00, weight: 3}
- {id: D31, product: yoghurt, amount: 5000, release: 2026-03-04 06:00, due: 2026-03-05 12:00, weight: 3}
- {id: D32, product: cream, amount: 3000, release: 2026-03-04 06:00, due: 2026-03-05 16:00}
- {id: D33, product: strawberry, amount: 5000, release: 2026-03-04 06:00, due: 2026-03-05 16:00}
- {id: D34, product: chocolate, amount: 6000, release: 2026-03-05 06:00, due: 2026-03-05 16:00}
- {id: D35, product: kefir, amount: 4000, release: 2026-03-04 06:00, due: 2026-03-05 21:00}
- {id: D36, product: whole, amount: 10000, release: 2026-03-05 06:00, due: 2026-03-05 21:00}
- {id: D37, product: skimmed, amount: 10000, release: 2026-03-05 06:00, due: 2026-03-05 21:00}
- {id: D38, product: cream, amount: 2500, release: 2026-03-05 06:00, due: 2026-03-05 21:00}
- {id: D39, product: yoghurt, amount: 5000, release: 2026-03-04 06:00, due: 2026-03-05 21:00}
# Friday
- {id: D40, product: whole, amount: 20000, release: 2026-03-05 06:00, due: 2026-03-06 12:00, weight: 3}
- {id: D41, product: skimmed, amount: 10000, release: 2026-03-05 06:00, due: 2026-03-06 12:00, weight: 3}
- {id: D42, product: strawberry, amount: 5000, release: 2026-03-05 06:00, due: 2026-03-06 12:00, weight: 3}
- {id: D43, product: cream, amount: 3000, release: 2026-03-05 06:00, due: 2026-03-06 12:00, weight: 3}
- {id: D44, product: chocolate, amount: 6000, release: 2026-03-05 06:00, due: 2026-03-06 16:00}
- {id: D45, product: yoghurt, amount: 5000, release: 2026-03-05 06:00, due: 2026-03-06 16:00}
- {id: D46, product: kefir, amount: 4000, release: 2026-03-05 06:00, due: 2026-03-06 16:00}
- {id: D47, product: whole, amount: 10000, release: 2026-03-06 06:00, due: 2026-03-06 16:00}
- {id: D48, product: skimmed, amount: 10000, release: 2026-03-06 06:00, due: 2026-03-06 21:00}
- {id: D49, product: whole, amount: 9000, release: 2026-03-06 06:00, due: 2026-03-06 21:00}
- {id: D50, product: chocolate, amount: 6000, release: 2026-03-06 06:00, due: 2026-03-06 21:00}
- {id: D51, product: cream, amount: 3000, release: 2026-03-06 06:00, due: 2026-03-06 21:00}
- {id: D52, product: strawberry, amount: 5000, release: 2026-03-05 06:00, due: 2026-03-06 21:00}
# Saturday
- {id: D53, product: whole, amount: 10000, release: 2026-03-06 06:00, due: 2026-03-07 10:00, weight: 3}
- {id: D54, product: skimmed, amount: 10000, release: 2026-03-06 06:00, due: 2026-03-07 10:00, weight: 3}
- {id: D55, product: yoghurt, amount: 5000, release: 2026-03-06 06:00, due: 2026-03-07 10:00}
- {id: D56, product: whole, amount: 10000, release: 2026-03-07 06:00, due: 2026-03-07 14:00}
- {id: D57, product: cream, amount: 3000, release: 2026-03-07 06:00, due: 2026-03-07 14:00}
- {id: D58, product: chocolate, amount: 6000, release: 2026-03-06 06:00, due: 2026-03-07 14:00}
- {id: D59, product: kefir, amount: 4000, release: 2026-03-05 06:00, due: 2026-03-07 14:00}
- {id: D60, product: strawberry, amount: 5000, release: 2026-03-06 06:00, due: 2026-03-07 14:00}

format: 1
name: Paint plant
start: "2026-03-02 06:00"
objective: tardiness
storage: tanks
units:
  Mixer 1: {}
  Mixer 2: {downtime: [[24, 28]]}
  Mill: {downtime: [[10, 14]]}
  Filler: {calendar: two shifts}
tanks:
  Buffer: {from: [Mill], to: [Filler], capacity: 5}
calendars:
  two shifts:
    open:
      - {days: [Mon, Tue, Wed, Thu, Fri], from: "06:00", to: "22:00"}
    closed: [[762, 858]]
resources:
  operators: {capacity: 2}
products:
  white:
    batch_size: 4
    recipe:
      - name: mix
        units: {Mixer 1: 3, Mixer 2: 4}
        unload: 0.25
        needs: {operators: 1}
      - name: grind
        units: {Mill: 2}
      - name: fill
        units: {Filler: 1.5}
        needs: {operators: 1}
  red:
    batch_size: 3
    recipe:
      - name: mix
        units: {Mixer 1: 4, Mixer 2: 5}
        unload: 0.25
        needs: {operators: 1}
      - name: grind
        units: {Mill: 2.5}
        max_wait: 12
      - name: fill
        units: {Filler: 1}
        needs: {operators: 1}
  black:
    batch_size: 3
    recipe:
      - name: mix
        units: {Mixer 2: 4}
        unload: 0.25
        needs: {operators: 1}
      - name: grind
        units: {Mill: 3}
      - name: fill
        units: {Filler: 1}
        needs: {operators: 1}
orders:
  - {id: "1001", product: white, amount: 8, due: 14}
  - {id: "1002", product: red, amount: 6, due: 30, weight: 2}
  - {id: "1003", product: black, batches: 1, due: 30}
changeovers:
  - method: rinse
    units: [Filler, Buffer]
    time: 0.5
  - method: wash
    units: [Mixer 1, Mixer 2, Mill]
    time:
      black: {red: 1.5, white: forbidden}
      red: {black: 0.5, white: 2}
      white: {black: 0.5, red: 0.5}
progress:
  now: 6
  batches:
    - id: "1001-1"
      product: white
      order: "1001"
      tasks:
        - {stage: 1, unit: Mixer 1, start: 0, process_end: 3, unload: 3}
        - {stage: 2, unit: Mill, start: 3, process_end: 5.25, unload: 5.25}
        - {stage: 3, unit: Filler, start: 5.25, process_end: 6.75}
    - id: "1003-1"
      product: black
      order: "1003"
      tasks:
        - {stage: 1, unit: Mixer 2, start: 0, process_end: 4}
    - id: "1001-2"
      product: white
      order: "1001"
      tasks:
        - {stage: 1, unit: Mixer 1, start: 3.25, process_end: 6.25}

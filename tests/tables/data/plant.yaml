# The plant of each workbook that make.py writes.
name: Two resins
start: 2026-03-02 06:00
storage: none
units:
  Rührkessel 2: {calendar: days}
  "007":
calendars:
  days: {open: [{days: [Mon-Fri], from: "06:00", to: "22:30"}]}
products:
  "NO":
    batch_size: 2.5
    recipe:
    - {units: {Rührkessel 2: 1.5, "007": 36}, pausable: true}
    - {units: {"007": 0.75}}
  "1001":
    recipe:
    - {units: {"007": 2}}
orders:
- {id: "4711", product: "NO", amount: 7.5, due: 2026-03-04 18:30}
- {id: "0042", product: "1001", amount: 3, due: 2026-03-05 18:30}
changeovers:
- time: {"NO": {"1001": 0.5}, "1001": {"NO": forbidden}}

# Wednesday morning at the dairy of dairy-week.yaml. docs/week.md shows how to replan.
now: 2026-03-04 08:00

# The capper of Bottler 1 is failing. The fitter comes at 11:00 and needs four hours.
downtime:
  Bottler 1:
  - [2026-03-04 11:00, 2026-03-04 15:00]

# A supermarket wants more milk on tonight's lorry.
orders:
- {id: RUSH, product: whole, amount: 10000, due: 2026-03-04 21:00, weight: 3}

# A wholesaler no longer wants its Thursday milk.
cancel: [D36]

# The trial kefir is souring slowly: it was to be ready at 09:15. Its start is pinned, so it is under way by now in any
# schedule of the week.
delays:
- {batch: D25-1, stage: 3, process_end: 2026-03-04 12:00}

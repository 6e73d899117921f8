# Small enough to work out by hand, and to be proven at once.
#
# The one filler takes 2 h a batch. A is due first, and cannot be on time: mixing and filling take 4 h, and it is due after
# 3 h. So the best plan fills A, B and C from 08:00, 10:00 and 12:00, with A 1 h late and the others on time.
format: 1
name: Paint shop
start: 2021-03-01 06:00 # a Monday
objective: tardiness
units: [Mixer 1, Mixer 2, Filler]
products:
  white:
    recipe:
      - { name: mix, units: { Mixer 1: 2, Mixer 2: 3 } }
      - { name: fill, units: { Filler: 2 } }
  red:
    recipe:
      - { name: mix, units: { Mixer 1: 2, Mixer 2: 2 } }
      - { name: fill, units: { Filler: 2 } }
orders:
  - { id: A, product: white, due: 2021-03-01 09:00 }
  - { id: B, product: red, due: 2021-03-01 12:00 }
  - { id: C, product: red, release: 2021-03-01 10:00, due: 2021-03-01 14:00 }

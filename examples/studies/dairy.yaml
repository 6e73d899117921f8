# What would help the dairy of dairy-week.yaml if its orders grew? docs/clusters.md explains the keys.
#
#   batchwright cluster study examples/studies/dairy.yaml -o out/dairy-study --time-each 5
format: 1
name: What would help the dairy?
plant: ../dairy-week.yaml

variants:
  third silo:
    add:
      tanks:
        Silo 3: {from: [Pasteuriser 1, Pasteuriser 2], to: [Bottler 1, Bottler 2]}
      changeovers[1].units: [Silo 3]
  night shift:
    add:
      calendars:
        night: {open: [{days: [Mon-Thu], from: "22:00", to: "06:00"}]}
      calendars.staffed.open: {days: [Mon-Thu], from: "22:00", to: "06:00"}
      resources.*.capacity: {calendar: night, amount: 1}
  faster filling:
    scale:
      products.*.recipe.fill.units: 0.75
      products.*.recipe.bottle.units: 0.75

# The base and each variant, at each of these values.
sweep:
  supermarkets:
    scale: [orders.D09.amount, orders.D19.amount, orders.D29.amount, orders.D40.amount]
    values: [1.5, 2]

# One batch, and three speeds at three prices: the front of makespan and cost is (1, 9), (2, 4) and (4, 1).
format: 1
name: Three speeds
units: [Fast, Middling, Slow]
products:
  resin:
    batches: 1
    recipe:
      - units: { Fast: 1, Middling: 2, Slow: 4 }
        cost: [[1, 9], [2, 4], [4, 1]]

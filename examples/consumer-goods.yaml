# A consumer goods plant: three mixers feed five packing lines through two tanks, with one campaign of each task
# (Capon Garcia 2011, section 6.4.2). Amounts are tonnes. Which intermediate each product is packed from is ASSUMED:
# the thesis shows it only in a figure.
format: 1
name: Consumer goods, two tanks
objective: profit
horizon: 120
units: [M1, M2, M3, L1, L2, L3, L4, L5]

tanks:
  T1: {capacity: 60}
  T2: {capacity: 60}

materials:
  I1: {storage: tanks}
  I2: {storage: tanks}
  I3: {storage: tanks}
  I4: {storage: tanks}
  I5: {storage: tanks}
  I6: {storage: tanks}
  I7: {storage: tanks}
  P1: {price: 1, demand: {min: 220}}
  P2: {price: 1, demand: {min: 251}}
  P3: {price: 1, demand: {min: 15}}
  P4: {price: 1, demand: {min: 116}}
  P5: {price: 1, demand: {min: 7}}
  P6: {price: 1, demand: {min: 47}}
  P7: {price: 1, demand: {min: 144}}
  P8: {price: 1, demand: {min: 42.5}}
  P9: {price: 1, demand: {min: 13.5}}
  P10: {price: 1, demand: {min: 114.5}}
  P11: {price: 1, demand: {min: 53}}
  P12: {price: 1, demand: {min: 16.5}}
  P13: {price: 1, demand: {min: 8.5}}
  P14: {price: 1, demand: {min: 2.5}}
  P15: {price: 1, demand: {min: 17.5}}

tasks:
  mix I1: {makes: {I1: 1}, runs: {max: 1}, units: {M1: {rate: {max: 17}}}}
  mix I2: {makes: {I2: 1}, runs: {max: 1}, units: {M1: {rate: {max: 17}}}}
  mix I3: {makes: {I3: 1}, runs: {max: 1}, units: {M2: {rate: {max: 17}}, M3: {rate: {max: 17}}}}
  mix I4: {makes: {I4: 1}, runs: {max: 1}, units: {M2: {rate: {max: 17}}, M3: {rate: {max: 17}}}}
  mix I5: {makes: {I5: 1}, runs: {max: 1}, units: {M2: {rate: {max: 12.24}}, M3: {rate: {max: 12.24}}}}
  mix I6: {makes: {I6: 1}, runs: {max: 1}, units: {M2: {rate: {max: 12.24}}, M3: {rate: {max: 12.24}}}}
  mix I7: {makes: {I7: 1}, runs: {max: 1}, units: {M2: {rate: {max: 12.24}}, M3: {rate: {max: 12.24}}}}
  pack P1: {uses: {I1: 1}, makes: {P1: 1}, runs: {max: 1}, units: {L3: {rate: {max: 5.5714}}}}
  pack P2: {uses: {I1: 1}, makes: {P2: 1}, runs: {max: 1}, units: {L1: {rate: {max: 5.8333}}}}
  pack P3: {uses: {I2: 1}, makes: {P3: 1}, runs: {max: 1}, units: {L1: {rate: {max: 5.8333}}}}
  pack P4: {uses: {I1: 1}, makes: {P4: 1}, runs: {max: 1}, units: {L2: {rate: {max: 2.7083}}}}
  pack P5: {uses: {I2: 1}, makes: {P5: 1}, runs: {max: 1}, units: {L2: {rate: {max: 2.7083}}}}
  pack P6: {uses: {I3: 1}, makes: {P6: 1}, runs: {max: 1}, units: {L3: {rate: {max: 5.5714}}}}
  pack P7: {uses: {I3: 1}, makes: {P7: 1}, runs: {max: 1}, units: {L1: {rate: {max: 5.8333}}}}
  pack P8: {uses: {I3: 1}, makes: {P8: 1}, runs: {max: 1}, units: {L2: {rate: {max: 2.7083}}}}
  pack P9: {uses: {I4: 1}, makes: {P9: 1}, runs: {max: 1}, units: {L2: {rate: {max: 2.7083}}}}
  pack P10: {uses: {I6: 1}, makes: {P10: 1}, runs: {max: 1}, units: {L5: {rate: {max: 5.3571}}}}
  pack P11: {uses: {I5: 1}, makes: {P11: 1}, runs: {max: 1}, units: {L5: {rate: {max: 5.3571}}}}
  pack P12: {uses: {I6: 1}, makes: {P12: 1}, runs: {max: 1}, units: {L4: {rate: {max: 2.241}}}}
  pack P13: {uses: {I7: 1}, makes: {P13: 1}, runs: {max: 1}, units: {L4: {rate: {max: 2.241}}}}
  pack P14: {uses: {I6: 1}, makes: {P14: 1}, runs: {max: 1}, units: {L4: {rate: {max: 3.3333}}}}
  pack P15: {uses: {I7: 1}, makes: {P15: 1}, runs: {max: 1}, units: {L4: {rate: {max: 3.3333}}}}

changeovers:
- units: [L1]
  time:
    pack P2: {pack P7: 1}
    pack P3: {pack P7: 1}
    pack P7: {pack P2: 1, pack P3: 1}
- units: [L2]
  time:
    pack P4: {pack P8: 4, pack P9: 4}
    pack P5: {pack P8: 4, pack P9: 4}
    pack P8: {pack P4: 4, pack P5: 4}
    pack P9: {pack P4: 4, pack P5: 4}
- units: [L3]
  time:
    pack P1: {pack P6: 1}
    pack P6: {pack P1: 1}
- units: [L4]
  time:
    pack P12: {pack P14: 2, pack P15: 2}
    pack P13: {pack P14: 2, pack P15: 2}
    pack P14: {pack P12: 2, pack P13: 2}
    pack P15: {pack P12: 2, pack P13: 2}

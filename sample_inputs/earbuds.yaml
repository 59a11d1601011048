# Bluetooth LE is exempt. BR/EDR is not, so its SAR was measured.
device:
  name: True wireless earbuds
  model: EB-7
  applicant: Example Audio Co.
  fcc_id: XXX-EB7
  ic_id: 00000-EB7
  hvin: EB-7L, EB-7R
  pmn: Example Buds
report:
  simultaneous_reason: >-
    The two earbuds are worn on opposite sides of the head, more than 10 cm apart,
    so their exposures do not add.
evaluation:
  markets: [us, canada, eu]
  distance: 5 mm
radios:
  Left earbud:
    band: Bluetooth
    gain: -3.2 dBi
    integral: true
    modes:
      - {name: BR/EDR, power: 9 ± 1 dBm, sar: 0.21 W/kg, source: SAR report SA-0520}
      - {name: LE, power: 2 ± 1 dBm}
  Right earbud:
    band: Bluetooth
    gain: -2.8 dBi
    integral: true
    modes:
      - {name: BR/EDR, power: 9 ± 1 dBm, sar: 0.24 W/kg, source: SAR report SA-0520}
      - {name: LE, power: 2 ± 1 dBm}
simultaneous: none

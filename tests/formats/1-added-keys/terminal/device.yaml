format: 1
device:
  name: Stored terminal
  model: ST-2
  applicant: Example Devices Inc.
  applicant_address: [2 Sample Road, Exampleton 00000]
  fcc_id: XXX-ST2
  ic_id: 00000-ST2
  contains: [{name: LTE module, fcc_id: XXX-CM4, ic_id: 00000-CM4}]
  hvin: ST-2
  pmn: Example Terminal
  fvin: "1.4"
  hmn: Example Kiosk
  hardware: Rev. C
  software: 1.4.2
  description: A handheld terminal with a charging coil.
report:
  lab: ../lab.yaml
  rows: worst-per-band
  simultaneous_reason: The modem is off while the coil is on.
  permissive_change: {class: II, original_grant: 2025-03-14, reason: Adds a charging coil.}
  uncertainty: The expanded uncertainty of conducted power is 0.8 dB.
  decision_rule: Simple acceptance.
evaluation:
  markets: [us, canada, eu, uk]
  distance: 5 mm
antennas:
  chip: {gain: 0 dBi, integral: true}
radios:
  Cellular:
    power: 23 ± 1 dBm
    gain: 1 dBi
    integral: true
    source: SAR report RF-0140
    modes:
      - {band: LTE B2, markets: [us, canada], sar: 0.8 W/kg, power_cap: 1 W EIRP}
      - {band: LTE B3, markets: [eu, uk], sar: 0.6 W/kg}
  Bluetooth:
    band: Bluetooth
    antenna: chip
    power: 2 mW
    duty_cycle: 50%
    source_based: true
    reported:
      us: {value: 1.0 mW, threshold: 2.72 mW, ratio: 0.368}
  Coil:
    band: 127 kHz
    distance: 20 cm
    e_field: 3 V/m @ 20 cm
    h_field: 0.4 A/m @ 20 cm
    source: Test report RF-0141
simultaneous:
  - {radios: [Cellular, Bluetooth], reported: {us: {sum: 0.868}}}
  - [Coil, Bluetooth]

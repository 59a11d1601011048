format: 1
device: {name: Stored gateway, model: "1.10", applicant: Example Devices Inc., manufacturer: Example Works Ltd., fcc_id: XXX-S1, ic_id: 00000-S1}
report:
  appendix: C
  numbering: 4
  number: RF-0001
  revision: A
  date: 2026-12-01
  lab: lab.yaml
  layout: per-radio
  formula: field-strength
  limit_tables: both
  power_source: Test report RF-0000
  applicant_data: [tune-up powers]
  max_gain_table: Cellular
  paper: a4
  figures: false
  first_page: 7
  draft: true
  cover: true
  variants: [S1-E]
  notes: A note.
  history: [{revision: A, date: 2026-12-01, change: First issue.}]
evaluation:
  rules: [fcc, ised, eu, fcc-exemption, fcc-sar-exclusion, ised-exemption, eu-exemption]
  exposure: [general, occupational]
  distance: 25 cm
  body: extremity
  reflection: 2.56
  rss102_issue: 5
  antenna_spacing: 3 cm
antennas:
  main: {type: PCB, model: P-1, gain: {2400-2500 MHz: 2 dBi, 5150-5850 MHz: 3 dBi}}
  aux: {gain: 0 dBd, cable_loss: 0.5 dB}
radios:
  Wi-Fi:
    band: 2412-2462 MHz
    modes:
      - {name: Chains, antenna: [main, aux], power: [15 dBm, 14 dBm], tolerance: 1 dB, mimo: cdd, streams: 2}
      - {name: Choice, antenna: {any_of: [main, aux]}, power: 17 ± 1 dBm, measured: 17.5 dBm, frequency: 2437 MHz, cable_loss: 1 dB}
  Cellular: {gain: 1 dBi, modes: tune-up.csv}
  Tags:
    gain: -2 dBi
    modes:
      - {band: BLE, eirp: 2 mW, distance: 5 mm, sar: 0.1 W/kg, exemption_route: sar}
      - {band: 915 MHz, erp: 10 dBm, duty_cycle: 1/8, reported: {limit: 0.61 mW/cm2}}
      - {band: 433.92 MHz, field_strength: 80 dBuV/m @ 3 m}
simultaneous:
  - [Wi-Fi, Cellular]

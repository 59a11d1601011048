# Only the listed pairs of bands transmit together: EN-DC, and uplink carrier aggregation in LTE.
device:
  name: 5G indoor router
  model: R5-100
  applicant: Example Networks Inc.
  fcc_id: XXX-R5100
report:
  max_gain_table: [LTE, NR]
evaluation:
  markets: us
  distance: 25 cm
antennas:
  cellular: {type: Dipole, gain: {617-960 MHz: 1.5 dBi, 1710-2700 MHz: 3 dBi, 3300-4200 MHz: 2.5 dBi}}
radios:
  LTE:
    antenna: cellular
    power: 23 ± 1 dBm
    band: LTE B2/12/66
  NR:
    antenna: cellular
    modes:
      - {band: n71, power: 23 ± 1 dBm}
      - {band: n41, power: 26 ± 1 dBm}
      - {band: n77, power: 26 ± 1 dBm}
  Wi-Fi: {band: Wi-Fi 5 GHz, power: 22 ± 1 dBm, gain: 5 dBi, integral: true}
simultaneous:
  - [{LTE: [LTE B2, LTE B66]}, NR, Wi-Fi]
  - [{LTE: LTE B12}, {NR: n77}, Wi-Fi]
  - [{LTE: [LTE B2, LTE B66]}, {LTE: LTE B12}, Wi-Fi]

# One file for three markets, on a lab's letterhead. The Wi-Fi modes come from a workbook.
# For an exhibit to file in each market:  mpe-report render gateway.yaml --market each
format: 1
device:
  name: Wi-Fi 6, Bluetooth and LTE gateway
  model: GW-200
  applicant: Example Devices Inc.
  fcc_id: XXX-GW200
  ic_id: 00000-GW200
report:
  appendix: C
  number: RF-0142
  revision: B
  date: 2026-12-01
  lab: lab.yaml
  variants: [GW-200E]
  power_source: Tune-up procedure TU-200, revision 3
  applicant_data: [tune-up powers, antenna gains, the separation distance]
  notes: The GW-200E differs from the GW-200 only in the color of its enclosure.
  history:
    - {revision: A, date: 2026-11-02, change: First issue.}
    - {revision: B, date: 2026-12-01, change: Updates the tune-up powers.}
evaluation:
  markets: [us, canada, eu]
  distance: 20 cm
antennas:
  wifi0: &wifi
    type: PCB
    gain: {2400-2500 MHz: 2.6 dBi, 5150-5850 MHz: 3.9 dBi}
    integral: true
  wifi1: {<<: *wifi, cable_loss: 0.5 dB}
  chip: {type: Ceramic chip, gain: 1.5 dBi, integral: true}
  cell: {type: Dipole, gain: {699-960 MHz: 1.2 dBi, 1710-2200 MHz: 2.5 dBi}}
radios:
  Wi-Fi 2.4 GHz:
    modes: {file: gateway-tune-up.xlsx, sheet: 2.4 GHz}
  Wi-Fi 5 GHz:
    modes: {file: gateway-tune-up.xlsx, sheet: 5 GHz}
  Bluetooth:
    band: Bluetooth
    antenna: chip
    modes:
      - {name: BR/EDR, power: 9 ± 1 dBm}
      - {name: LE, power: 6 ± 1 dBm}
  Cellular:
    antenna: cell
    power: 23 +1/-2 dBm
    modes:
      - {band: LTE B2/5/12/13/66, markets: [us, canada]}
      - {band: LTE B3/20, markets: eu}
simultaneous:
  - [Wi-Fi 2.4 GHz, Wi-Fi 5 GHz, Bluetooth, Cellular]

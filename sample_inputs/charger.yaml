# The charger's fields were measured. Their ratio is added to the Bluetooth ratio.
device:
  name: Charging pad with Bluetooth
  model: WC-15
  applicant: Example Power Inc.
  fcc_id: XXX-WC15
  ic_id: 00000-WC15
evaluation:
  markets: [us, canada, eu]
  distance: 20 cm
radios:
  Charger:
    band: 111-148 kHz
    source: Test report RF-0141
    modes:
      - {name: Full load, e_field: 3.1 V/m @ 20 cm, h_field: 0.40 A/m @ 20 cm}
      - {name: Half load, e_field: 2.2 V/m @ 20 cm, h_field: 0.26 A/m @ 20 cm}
      - {name: Standby, e_field: 1.2 V/m @ 20 cm, h_field: 0.11 uT @ 20 cm}
  Bluetooth:
    band: Bluetooth
    gain: 1.5 dBi
    integral: true
    modes:
      - {name: BR/EDR, power: 8 ± 1 dBm}
      - {name: LE, power: 4 ± 1 dBm}
simultaneous: all

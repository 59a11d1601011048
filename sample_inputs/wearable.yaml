# A portable device, exempt in three markets.
device:
  name: Bluetooth LE fitness band
  model: FB-1
  applicant: Example Wearables Inc.
  fcc_id: XXX-FB1
  ic_id: 00000-FB1
  hvin: FB-1
  pmn: Example Band
evaluation:
  rules: [fcc-exemption, ised-exemption, eu-exemption]
  distance: 5 mm
  body: extremity
radios:
  Bluetooth LE:
    band: BLE
    gain: -1.5 dBi
    integral: true
    modes:
      - {name: 1 Mbit/s, power: 3 ± 1 dBm, measured: 3.4 dBm}
      - {name: 2 Mbit/s, power: 2 ± 1 dBm, measured: 2.2 dBm}

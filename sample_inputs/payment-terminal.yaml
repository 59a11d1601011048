# NFC is known from its field strength at 3 m, so the report also estimates the field near its loop.
device:
  name: Unattended payment terminal
  model: PT-50
  applicant: Example Payments B.V.
  fcc_id: XXX-PT50
  contains: [{name: LTE module, fcc_id: XXX-CM4}]
  description: The terminal is built into vending machines and parking meters.
evaluation:
  markets: [us, eu]
  distance: 20 cm
radios:
  NFC: {band: NFC, field_strength: 68.5 dBuV/m @ 3 m, tolerance: 1 dB, integral: true}
  Wi-Fi:
    band: Wi-Fi 2.4 GHz
    gain: 1.8 dBi
    integral: true
    modes:
      - {name: 802.11b/g/n, power: 17 ± 1 dBm, markets: us}
      - {name: 802.11b/g/n, power: 15 ± 1 dBm, markets: eu}
  LTE:
    power: 23 ± 2 dBm
    gain: 1 dBi
    integral: true
    modes:
      - {band: LTE B2/4/12, markets: us}
      - {band: LTE B3/8/20, markets: eu}
simultaneous:             # it connects by Wi-Fi or by LTE
  - [NFC, Wi-Fi]
  - [NFC, LTE]

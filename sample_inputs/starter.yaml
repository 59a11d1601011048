# To make the appendix, run `mpe-report render` with this file's name.
# Every power, gain, frequency and distance needs its unit. Indent with spaces.
format: 1

device:
  name: Wi-Fi and Bluetooth module
  model: WM-100
  applicant: Example Devices Inc.
  fcc_id: XXX-WM100

evaluation:
  markets: us         # or a list: [us, canada, eu]. The distance decides the method
  distance: 20 cm     # from the antennas to people; or `minimum`, to calculate it

radios:               # the modes of one radio never transmit at the same time
  Wi-Fi:
    band: 2412-2462 MHz
    gain: 2 dBi
    modes:
      - {name: 802.11b, power: 17 ± 1 dBm}      # conducted, with its tune-up tolerance
      - {name: 802.11n, power: 15 +/- 1 dBm}
  Bluetooth:
    band: BLE         # a name, a range or one frequency
    power: 6 dBm      # or eirp, erp or field_strength
    gain: 2 dBi

simultaneous:         # the radios that transmit together; or `simultaneous: none`
  - [Wi-Fi, Bluetooth]

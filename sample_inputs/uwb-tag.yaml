# Bluetooth is exempt. UWB is also exempt on its own, but its exemption gives no ratio for the
# simultaneous transmission sum. So the sum uses its power density.
device:
  name: Bluetooth LE and UWB item tag
  model: IT-2
  applicant: Example Locating Ltd.
  fcc_id: XXX-IT2
report:
  power_source: Test reports RF-0411 and RF-0412
evaluation:
  markets: us
  distance: 5 mm
radios:
  Bluetooth LE: {band: BLE, power: 2 ± 1 dBm, gain: -1 dBi, integral: true}
  UWB:
    eirp: -41.3 dBm/MHz
    bandwidth: 499.2 MHz
    gain: 2 dBi
    integral: true
    modes:
      - {band: UWB channel 5}
      - {band: UWB channel 9}
simultaneous: all

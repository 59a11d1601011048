# The power is known only from a radiated measurement. The gain converts it to conducted power.
device:
  name: 433 MHz key fob
  model: KF-3
  applicant: Example Access Ltd.
  fcc_id: XXX-KF3
report:
  power_source: Test report RF-0310
evaluation:
  rules: fcc-sar-exclusion
  distance: 5 mm
radios:
  Remote control:
    band: 433.92 MHz
    field_strength: 92.4 dBuV/m @ 3 m
    tolerance: 1 dB
    gain: -6 dBi
    integral: true

# Push-to-talk at 50% duty, with cable loss, gains in dBd and a choice of antennas.
device:
  name: UHF vehicle radio
  model: VR-450
  applicant: Example Radio Corp.
  fcc_id: XXX-VR450
report:
  appendix: D
  cover: true
  number: RF-0207
  date: 2026-10-14
  lab: lab.yaml
evaluation:
  exposure: [general, occupational]
  distance: minimum
antennas:
  Quarter-wave: {type: Roof whip, model: QW-450, gain: 0 dBd}
  Collinear: {type: Roof collinear, model: CL-450, gain: 3 dBd}
radios:
  UHF:
    band: 450-470 MHz
    antenna: {any_of: [Quarter-wave, Collinear]}
    cable_loss: 1.2 dB
    duty_cycle: 50%
    modes:
      - {name: High power, power: 40 W +20%}
      - {name: Low power, power: 10 W +20%}

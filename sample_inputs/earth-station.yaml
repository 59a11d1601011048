# A radiation hazard study for a satellite dish. The key `diameter` selects this method.
# A dish usually exceeds the limit somewhere. This one passes only because `controls` says how people are kept out.
format: 1
device:
  name: Ku-band earth station
  model: ES-180
  applicant: Example Satellite Services Inc.
report:
  controls:
    - The antenna stands on a roof whose only door is locked, and its beam clears the roof and all nearby buildings.
    - Warning signs are posted at the door and on the antenna.
    - The transmitter is switched off before anyone works on the antenna.
evaluation:
  markets: us
antennas:
  dish:
    type: Offset reflector
    diameter: 1.8 m
    gain: 46.5 dBi
    feed_diameter: 12 cm
radios:
  Uplink:
    band: 14000-14500 MHz
    power: 40 W
    cable_loss: 0.5 dB
    antenna: dish

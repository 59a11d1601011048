format: 1
device: {name: Stored earth station, applicant: Example Satellite Services Inc.}
report:
  lab: ../lab.yaml
  controls: [The site is fenced and locked.]
evaluation: {markets: us}
antennas:
  dish: {diameter: 2 m, efficiency: 60%, feed_diameter: 10 cm}
radios:
  Uplink:
    band: 14250 MHz
    power: 100 W
    antenna: dish
    reported:
      feed: 5093 mW/cm2
      surface: 12.73 mW/cm2
      near_field: 7.64 mW/cm2
      transition: 7.64 mW/cm2
      far_field: 3.27 mW/cm2
      ground: 3.18 mW/cm2
      off_axis: 0.076 mW/cm2
      near_field_end: 47.5 m
      far_field_start: 114.1 m
      wavelength: 0.021 m
      efficiency: 60%

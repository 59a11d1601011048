"""The samples, packaged as `mpe_report.sample_inputs` for `init --example`."""

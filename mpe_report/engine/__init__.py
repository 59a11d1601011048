"""From a Device and its rules to Results. Nothing here reads, prints or tells the time."""

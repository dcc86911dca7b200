"""The workforce rules in kernels: mixed crews, modes, overlaps, access, travel, teams, training and time off."""

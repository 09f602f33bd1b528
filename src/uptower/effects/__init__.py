"""Whether a change to a turbine worked: its power, faults and signals against those of unchanged turbines."""

# The kinds of loss while a turbine runs, in the order of the waterfall, each with what it is lost to. Downtime comes
# before them. In a table's columns, `<loss>` stands for each of these.
curtailment: to caps from outside
derating: to its own caps
underperformance: by running below its curve
icing: to ice while it ran

"""Each kind of evidence as findings, priced by what a month's wait is expected to cost."""

models:
  - name: int_stop_doubts
    description: Logged stops whose end is missing, not credible, or contradicted.
  - name: int_standing_doubts
    description: Logged stops that stand, though other evidence speaks against them.
  - name: int_gap_doubts
    description: Where the log lacks what SCADA shows, or is silent.
  - name: int_hidden_doubts
    description: Where a log that lacks stops may lack more, unseen by SCADA.
  - name: int_idle_doubts
    description: Where a ready turbine has wind, but makes no power.
  - name: int_doubt_spans
    description: The spans of time that each doubt is about.
  - name: int_doubtful_time
    description: The time that unsettled doubts could move between up and down.
  - name: int_work_doubts
    description: Orders that could belong to several stops, and stops with two kinds of work.
  - name: int_misreads
    description: Figures that no working farm has.

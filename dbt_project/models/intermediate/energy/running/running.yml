models:
  - name: int_flat_triples
    description: Each three slots of flat power below rated.
  - name: int_unflat_sums
    description: Production by turbine and wind speed, where power was not flat.
  - name: int_power_bands
    description: The band about each turbine's curve, outside which power is clearly off it.
  - name: int_flat_caps
    description: The stretches of flat power that lie clearly below the curve.
  - name: int_flat_cap_slots
    description: The slots held at those caps.
  - name: int_setpoint_slots
    description: The slots held at a set-point.
  - name: int_logged_caps
    description: The slots for which a log row tells of a cap.
  - name: int_moving_cap_slots
    description: The slots held by a cap whose level is not known.
  - name: int_capped_slots
    description: Every capped slot, with its best evidence.
  - name: int_cap_spells
    description: The capped slots, in spells at one level.
  - name: int_owned_caps
    description: The capped slots, as curtailment or derating.
  - name: int_compared_days
    description: How far each turbine's day fell short of its curve and of the other turbines.
  - name: int_weak_spans
    description: The spans of underperformance, and of a drifting anemometer.
  - name: int_weak_days
    description: The days of those spans.
  - name: int_sound_sums
    description: The production from which power curves are learnt.
  - name: int_expected_days
    description: What each turbine made in a day while it ran free, beside what its curve gives.
  - name: int_running_days
    description: Lost energy and money by episode of running loss and day.
  - name: int_restrained_slots
    description: Every slot that lost energy while it ran, with its kind of loss and episode.
    data_tests:
      - has_grain: {name: one_running_loss_per_slot, arguments: {columns: [turbine, slot]}}

models:
  - name: int_scada_digests
    description: A digest of each day's SCADA. The models that read every reading start again where it changes.
  - name: int_stop_digests
    description: The same with each day's stops and weather, for the models that also read those.
  - name: int_cap_digests
    description: Those with each day's caps and prices.
  - name: int_absence_digests
    description: Those with each day's slots in which a turbine is no reference.

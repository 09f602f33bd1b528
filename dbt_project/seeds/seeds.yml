seeds:
  - name: iec_categories
    description: >
      The categories of IEC 61400-26. Where stops overlap the higher `priority` wins. `technical_view` says how technical
      availability counts the category (Anderson 2024, section 3.2.1).
  - name: doubt_kinds
    description: Each kind of doubt, whether it marks a probable misread, and the setting or file that would cure it.

unit_tests:
  - name: the_farms_own_rule_wins_and_a_text_names_several_assemblies_only_by_separate_words
    model: text_assemblies
    given:
      - input: ref('stg_assembly_rules')
        rows:
          - {tier: 3, rule_no: 1, pattern: yaw gear, assembly: yaw_system}
          - {tier: 3, rule_no: 2, pattern: gear, assembly: gearbox}
          - {tier: 1, rule_no: 3, pattern: panel a, assembly: frequency_converter}
      - input: ref('int_plain_texts')
        rows:
          - {wording: Yaw gear, plain: yaw gear}
          - {wording: Yaw gear and gear oil, plain: yaw gear and gear oil}
          - {wording: Gear in PANEL_A, plain: gear in panel a}
          - {wording: Odd job, plain: odd job}
    expect:
      rows:
        - {wording: Yaw gear, assembly: yaw_system, has_several_assemblies: false}
        - {wording: Yaw gear and gear oil, assembly: yaw_system, has_several_assemblies: true}
        - {wording: Gear in PANEL_A, assembly: frequency_converter, has_several_assemblies: false}

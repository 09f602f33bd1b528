seeds:
  - name: assemblies
    description: >
      The taxonomy of Reder et al., as given in Anderson 2024, figure 3.3. The causes under `not_a_component` are ours.
  - name: assembly_rules
    description: >
      Patterns that give a text its assembly; the first that matches wins. They are model-labelled: a language model
      wrote them from the field's general vocabulary, and no engineer has checked them against repairs.
    data_tests:
      - holds:
          name: patterns_need_some_text
          arguments: {condition: "not regexp_matches('', pattern)"}

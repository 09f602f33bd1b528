seeds:
  - name: assemblies
    description: >
      The taxonomy of Reder et al., as given in Anderson 2024, figure 3.3. The causes under `not_a_component` are ours,
      and so is `part_group`, which joins it to `carroll_2016`.
  - name: carroll_2016
    description: >
      Failures per turbine-year of about 350 offshore turbines, from Carroll, McDonald and McMillan 2016
      (doi:10.1002/we.1887). They are second-hand: a third party read them from the paper's charts. `part_group` is ours.
  - name: assembly_rules
    description: >
      Patterns that give a text its assembly; the first that matches wins. They are model-labelled: a language model
      wrote them from the field's general vocabulary, and no engineer has checked them against repairs.
  - name: assembly_words
    description: >
      A controller's abbreviations, and German, Danish, Spanish and French for the main parts. Each pattern is searched for
      in one word, in lower case and with no accents. They are model-labelled, as the rules are.

description: The abbreviations in a Fuhrländer controller's alarm texts
assembly_rules:
  - {pattern: '\b(PLU\d?|PBU)', assembly: pitch_system}
  - {pattern: '^M?MBS', assembly: main_bearing}

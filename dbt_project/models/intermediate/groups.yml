groups:
  - {name: grid, owner: {name: uptower}}
  - {name: stops, owner: {name: uptower}}
  - {name: work, owner: {name: uptower}}
  - {name: energy, owner: {name: uptower}}
  - {name: failures, owner: {name: uptower}}
  - {name: condition, owner: {name: uptower}}
  - {name: doubts, owner: {name: uptower}}
  - {name: contracts, owner: {name: uptower}}
  - {name: books, owner: {name: uptower}}

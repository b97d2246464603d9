# The system of system.yaml, with hierarchical rules and chart search.
include: system.yaml

vars:
  grammar: hiero
  search: chart
  beam: 6 # most cells are of short spans, with few good translations
  candidates: 20 # a rule with gaps applies at many sites

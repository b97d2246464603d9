# The system of system.yaml, with hierarchical rules and chart search.
include: system.yaml

vars:
  grammar: hiero
  search: chart
  candidates: 20 # a rule with gaps applies at many sites

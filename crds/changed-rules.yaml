# Validation rules that differ from those in baseline.yaml, and refuse nothing that the release took. For example:
#
# - field: spec.source
#   rule: the rule's new text
#   reason: why every manifest that the release took passes it
#   manifests: [registry.yaml]
#
# The manifests are in release-manifests/. Choose those that come nearest to breaking the rule.
# ValidationIT applies them under both CRDs.
[]

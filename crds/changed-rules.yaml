# Validation rules that differ from those in baseline.yaml, and refuse nothing that the release took.
# The manifests are in release-manifests/. Choose those that come nearest to breaking the rule.
# ValidationIT applies them under both CRDs.
- field: spec.source
  rule: "(self.valueFormat != 'avro' && self.valueFormat != 'protobuf') || (has(self.valueSchema) && size(self.valueSchema.trim()) > 0)"
  reason: The release had neither format.
  manifests: [minimal.yaml, registry.yaml]
- field: spec.source
  rule: "!has(self.valueSchema) || size(self.valueSchema) == 0 || self.valueFormat in ['avro', 'protobuf', 'registry']"
  reason: valueSchema is new.
  manifests: [minimal.yaml, registry.yaml]
- field: spec.source
  rule: "!has(self.envelope) || self.envelope == 'None' || !(self.valueFormat in ['string', 'bytes', 'int32', 'int64', 'double'])"
  reason: envelope is new.
  manifests: [minimal.yaml, registry.yaml]
- field: spec
  rule: "size(self.changelog.topic) == 0 || self.changelog.topic != oldSelf.changelog.topic || (self.source.topic == oldSelf.source.topic && (has(self.changelog.enabled) ? self.changelog.enabled : true) == (has(oldSelf.changelog.enabled) ? oldSelf.changelog.enabled : true) && self.source.keyFormat == oldSelf.source.keyFormat && self.source.valueFormat == oldSelf.source.valueFormat && (has(self.source.valueSchema) ? self.source.valueSchema.trim() : '') == (has(oldSelf.source.valueSchema) ? oldSelf.source.valueSchema.trim() : '') && (has(self.source.envelope) ? self.source.envelope : 'None') == (has(oldSelf.source.envelope) ? oldSelf.source.envelope : 'None') && (has(self.source.key) ? self.source.key.trim() : '') == (has(oldSelf.source.key) ? oldSelf.source.key.trim() : '') && sets.equivalent(self.source.schemas, oldSelf.source.schemas) && self.source.filter.trim() == oldSelf.source.filter.trim() && self.source.transform.trim() == oldSelf.source.transform.trim() && (has(self.source.ttl) ? self.source.ttl : '') == (has(oldSelf.source.ttl) ? oldSelf.source.ttl : '') && (has(self.source.schemaRegistry.type) ? self.source.schemaRegistry.type : 'Confluent') == (has(oldSelf.source.schemaRegistry.type) ? oldSelf.source.schemaRegistry.type : 'Confluent') && self.changelog.partitions == oldSelf.changelog.partitions && self.rebuild == oldSelf.rebuild)"
  reason: It also compares the fields that are new, and those are absent on both sides.
  manifests: [registry.yaml]
- field: spec
  rule: "!self.http.writes || ((!has(self.source.envelope) || self.source.envelope == 'None') && (!has(self.source.key) || size(self.source.key) == 0) && self.source.keyFormat != 'json' && (!has(self.source.schemaRegistry.type) || self.source.schemaRegistry.type == 'Confluent'))"
  reason: It refuses only fields and a format that are new.
  manifests: [pods.yaml]
- field: spec
  rule: "!has(self.changelog.enabled) || self.changelog.enabled || size(self.source.deadLetterTopic) == 0"
  reason: It refuses nothing unless changelog.enabled, which is new, is false.
  manifests: [minimal.yaml, pods.yaml]
- field: spec
  rule: "!has(self.changelog.enabled) || self.changelog.enabled || self.storage.type != 'Redis'"
  reason: It refuses nothing unless changelog.enabled, which is new, is false.
  manifests: [minimal.yaml, pods.yaml]
- field: spec
  rule: "!has(self.changelog.enabled) || self.changelog.enabled || self.writers == 0"
  reason: It refuses nothing unless changelog.enabled, which is new, is false.
  manifests: [minimal.yaml, pods.yaml]
- field: spec
  rule: "!has(self.changelog.enabled) || self.changelog.enabled || ((!has(self.kafka.producerProperties) || size(self.kafka.producerProperties) == 0) && (!has(self.kafka.changelogProperties) || size(self.kafka.changelogProperties) == 0))"
  reason: It refuses nothing unless changelog.enabled, which is new, is false.
  manifests: [minimal.yaml, pods.yaml]
- field: spec.changelog
  rule: "!has(self.enabled) || self.enabled || (size(self.topic) == 0 && !has(self.replicationFactor) && (!has(self.config) || size(self.config) == 0))"
  reason: It refuses nothing unless changelog.enabled, which is new, is false.
  manifests: [minimal.yaml, pods.yaml]
- field: spec.kafka.sasl
  rule: "has(self.oauth) == (self.mechanism == 'OAUTHBEARER')"
  reason: It refuses only fields and mechanisms that are new.
  manifests: [registry.yaml]
- field: spec.kafka.sasl
  rule: "!has(self.username) || !(self.mechanism in ['OAUTHBEARER', 'AWS_MSK_IAM'])"
  reason: It refuses only fields and mechanisms that are new.
  manifests: [registry.yaml]
- field: spec.source.schemaRegistry
  rule: "!has(self.oauth) || has(self.secret)"
  reason: It refuses only fields and mechanisms that are new.
  manifests: [registry.yaml]
- field: spec.kafka
  rule: "!has(self.sasl) || self.sasl.mechanism != 'AWS_MSK_IAM' || (has(self.sasl.aws) && has(self.sasl.aws.region)) || self.bootstrapServers.matches('[.][a-z]{2,4}(-[a-z]+)+-[0-9]+[.]')"
  reason: The release required secret, and had no such mechanism.
  manifests: [registry.yaml]
- field: spec.kafka.sasl
  rule: "has(self.secret) || self.mechanism == 'AWS_MSK_IAM'"
  reason: The release required secret, and had no such mechanism.
  manifests: [registry.yaml]
- field: spec.kafka.sasl
  rule: "!has(self.aws) || self.mechanism == 'AWS_MSK_IAM'"
  reason: The release required secret, and had no such mechanism.
  manifests: [registry.yaml]
- field: spec.pod.labels
  rule: "self.all(k, k.matches('^([a-z0-9]([-a-z0-9]*[a-z0-9])?([.][a-z0-9]([-a-z0-9]*[a-z0-9])?)*/)?[A-Za-z0-9]([-A-Za-z0-9_.]{0,61}[A-Za-z0-9])?$') && k.indexOf('/') <= 253 && !k.startsWith('cachestore.dev/'))"
  reason: It spells out format.qualifiedName(), which Kubernetes 1.30 and 1.31 lack.
  manifests: [names.yaml]
- field: spec.pod.annotations
  rule: "self.all(k, k.matches('^([a-z0-9]([-a-z0-9]*[a-z0-9])?([.][a-z0-9]([-a-z0-9]*[a-z0-9])?)*/)?[A-Za-z0-9]([-A-Za-z0-9_.]{0,61}[A-Za-z0-9])?$') && k.indexOf('/') <= 253 && !k.startsWith('cachestore.dev/'))"
  reason: It spells out format.qualifiedName(), which Kubernetes 1.30 and 1.31 lack.
  manifests: [names.yaml]
- field: spec.monitoring.labels
  rule: "self.all(k, k.matches('^([a-z0-9]([-a-z0-9]*[a-z0-9])?([.][a-z0-9]([-a-z0-9]*[a-z0-9])?)*/)?[A-Za-z0-9]([-A-Za-z0-9_.]{0,61}[A-Za-z0-9])?$') && k.indexOf('/') <= 253 && !k.startsWith('cachestore.dev/'))"
  reason: It spells out format.qualifiedName(), which Kubernetes 1.30 and 1.31 lack.
  manifests: [names.yaml]
- field: spec.http
  rule: "!has(self.plain) || self.plain || has(self.tls)"
  reason: plain is new.
  manifests: [minimal.yaml, pods.yaml]
- field: spec
  rule: "!has(self.indexes) || size(self.indexes) == 0 || self.storage.type != 'Redis'"
  reason: indexes is new.
  manifests: [minimal.yaml, pods.yaml]
- field: spec.storage
  rule: "self.type != 'Redis' || has(self.url) || has(self.secret)"
  reason: The release had only Memory and Redis, for which it says the same.
  manifests: [minimal.yaml, registry.yaml]
- field: spec.storage
  rule: "self.type == 'Disk' || !has(self.size)"
  reason: size is new.
  manifests: [minimal.yaml, registry.yaml]
- field: spec.storage
  rule: "has(self.size) || !has(self.storageClassName)"
  reason: storageClassName is new.
  manifests: [minimal.yaml, registry.yaml]
- field: spec
  rule: "self.storage.type != 'Disk' || !has(self.pod.resources) || !has(self.pod.resources.limits) || !has(self.pod.resources.limits.memory) || !isQuantity(string(self.pod.resources.limits.memory)) || quantity(string(self.pod.resources.limits.memory)).compareTo(quantity('384Mi')) >= 0"
  reason: Disk is new.
  manifests: [pods.yaml]
- field: spec
  rule: "!has(self.indexes) || size(self.indexes) == 0 || size(self.source.transform) > 0 || !(self.source.valueFormat in ['string', 'bytes', 'int32', 'int64', 'double'])"
  reason: indexes is new.
  manifests: [minimal.yaml, pods.yaml]

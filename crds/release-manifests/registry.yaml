apiVersion: cachestore.dev/v1alpha1
kind: CacheStore
metadata: {name: registry}
spec:
  kafka:
    bootstrapServers: "a:1, [::1]:65535"
    tls: {caSecret: ca, clientSecret: user}
    sasl: {mechanism: PLAIN, secret: user, username: name}
    consumerProperties: {client.rack: a, session.timeout.ms: "30000"}
    producerProperties: {compression.type: lz4}
    changelogProperties: {max.poll.records: "100"}
  source:
    topic: A_b.c-1
    keyFormat: registry
    valueFormat: registry
    schemaRegistry: {url: "https://registry:8081/apis/ccompat/v7/", secret: registry, tls: {}}
    schemas: [b.B, A]
    filter: " true "
    transform: value
    onInvalid: Halt
    deadLetterTopic: dead
  changelog: {topic: log, partitions: 1024, replicationFactor: 32, config: {cleanup.policy: compact}, deletionPolicy: Delete}
  rebuild: again

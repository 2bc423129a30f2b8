apiVersion: cachestore.dev/v1alpha1
kind: CacheStore
metadata: {name: nnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnn}
spec:
  kafka: {bootstrapServers: "kafka:9092"}
  source: {topic: t, keyFormat: uuid, valueFormat: double, schemaRegistry: {url: "http://unused"}}
  replicas: 0
  copies: 256
  writers: 256
  allowIncompleteSource: true
  storage: {type: Redis, secret: redis, prefix: "p*:", tls: {}}
  http: {cacheMaxAgeSeconds: 31536000, paths: [/ui, /api/v1.0/~a], writes: true, keyField: id, tokenSecret: {name: tokens}}
  monitoring: {enabled: false, maxLagRecords: 0, maxStalenessSeconds: 2, labels: {example.com/a: ""}}
  networkPolicy: {from: [{podSelector: {}}]}
  pod:
    resources: {requests: {cpu: 1}, limits: {memory: 256Mi}}
    # Variables that the release does not set stay the user's to name, whatever they come to mean.
    env: [{name: INITIAL_CAPACITY, value: "1"}, {name: TTL, value: a}, {name: STORAGE_PATH, value: /a}, {name: HTTP_HOST, value: "::"}]
    labels: {example.com/team: crm}
    annotations: {example.com/owner: any text}

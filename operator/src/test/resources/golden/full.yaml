apiVersion: cachestore.dev/v1alpha1
kind: CacheStore
metadata: {namespace: shop, name: customers, uid: the-uid}
spec:
  kafka:
    bootstrapServers: a:9092,b:9092
    consumerProperties: {client.rack: zone-a, fetch.min.bytes: "1"}
    producerProperties: {compression.type: lz4}
    changelogProperties: {client.rack: zone-a}
    tls: {}
    sasl: {mechanism: PLAIN, secret: kafka-user}
  source:
    topic: customers
    keyFormat: int64
    valueFormat: registry
    schemaRegistry: {url: "http://registry:8081", secret: registry-user}
    schemas: [b.B, a.A]
    filter: value.name != '$(POD_NAME)'
    transform: value.name
    onInvalid: Halt
    deadLetterTopic: customers-dead
  storage: {type: Redis, url: "redis://redis:6379", secret: redis-user}
  changelog: {topic: customers-log, partitions: 3}
  replicas: 3
  copies: 2
  writers: 1
  http: {cacheMaxAgeSeconds: 30, paths: [/api/users], writes: true, keyField: id, drainSeconds: 60}
  monitoring: {maxLagRecords: 500, maxStalenessSeconds: 10, labels: {release: prometheus}}
  service: {type: LoadBalancer, annotations: {example.com/scheme: internal}}
  commonLabels: {team: not-the-pods, cost: shop}
  commonAnnotations: {example.com/scheme: not-the-services}
  pod:
    securityContext: {runAsUser: 1234, supplementalGroups: [7]}
    image: store-runtime:own
    imagePullSecrets: [{name: pull}]
    resources: {requests: {memory: 1Gi}, limits: {cpu: 50m}}
    jvmOptions: -XX:+UseZGC
    env:
      - {name: INITIAL_CAPACITY, value: "1000"}
      - {name: TZ, valueFrom: {configMapKeyRef: {name: settings, key: zone}}}
    labels: {team: crm, app.kubernetes.io/name: not-this}
    annotations: {example.com/owner: crm}
    nodeSelector: {pool: memory}
    tolerations: [{key: pool, operator: Exists}]
    affinity: {nodeAffinity: {}}
    topologySpreadConstraints: [{maxSkew: 1, topologyKey: topology.kubernetes.io/zone, whenUnsatisfiable: ScheduleAnyway, labelSelector: {matchLabels: {team: crm}}}]
    priorityClassName: high

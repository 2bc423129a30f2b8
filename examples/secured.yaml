# A Strimzi cluster with TLS and a SCRAM user, and a registry with a password. The Secrets must be in this namespace.
apiVersion: cachestore.dev/v1alpha1
kind: CacheStore
metadata:
  name: accounts
spec:
  kafka:
    bootstrapServers: my-cluster-kafka-bootstrap.kafka.svc:9093
    tls:
      caSecret: my-cluster-cluster-ca-cert
    sasl:
      mechanism: SCRAM-SHA-512
      secret: my-user
  source:
    topic: accounts
    keyFormat: registry
    valueFormat: registry
    schemaRegistry:
      url: https://registry.kafka.svc:8081
      secret: registry-user
      tls:
        caSecret: registry-ca

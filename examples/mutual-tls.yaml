# A Strimzi user with a client certificate, and a topic whose keys are longs.
apiVersion: cachestore.dev/v1alpha1
kind: CacheStore
metadata:
  name: orders
spec:
  kafka:
    bootstrapServers: my-cluster-kafka-bootstrap.kafka.svc:9093
    tls:
      caSecret: my-cluster-cluster-ca-cert
      clientSecret: my-user
  source:
    topic: orders
    keyFormat: int64

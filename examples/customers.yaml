# Serves the latest value of each key of the topic "customers" at http://customers.NAMESPACE.svc:8080/stores/customers/KEY
apiVersion: cachestore.dev/v1alpha1
kind: CacheStore
metadata:
  name: customers
spec:
  kafka:
    bootstrapServers: kafka.kafka.svc:9092
  source:
    topic: customers

# More data than memory, with lookups by a field: GET /stores/orders?index=customer&equals=42
apiVersion: cachestore.dev/v1alpha1
kind: CacheStore
metadata:
  name: orders
spec:
  kafka:
    bootstrapServers: kafka.kafka.svc:9092
  source:
    topic: orders
  storage:
    type: Disk
    size: 10Gi
  indexes:
    - {name: customer, field: customer.id}

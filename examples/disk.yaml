# More data than memory, with lookups by a field: GET /stores/order-history?index=customer&equals=42
apiVersion: cachestore.dev/v1alpha1
kind: CacheStore
metadata:
  name: order-history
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

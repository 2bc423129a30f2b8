apiVersion: cachestore.dev/v1alpha1
kind: CacheStore
metadata: {namespace: shop, name: customers, uid: the-uid}
spec:
  kafka: {bootstrapServers: "kafka:9092"}
  source: {topic: customers}

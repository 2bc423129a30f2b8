apiVersion: cachestore.dev/v1alpha1
kind: CacheStore
metadata: {namespace: shop, name: customers, uid: the-uid}
spec:
  kafka: {bootstrapServers: "kafka:9092"}
  source: {topic: customers}
  storage: {type: Disk, size: 10Gi, storageClassName: fast}
  indexes: [{name: email, field: contact.email}]

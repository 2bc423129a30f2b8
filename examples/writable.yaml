# A collection at /api/users, whose PUT, POST and DELETE write to the topic.
apiVersion: cachestore.dev/v1alpha1
kind: CacheStore
metadata:
  name: users
spec:
  kafka:
    bootstrapServers: kafka.kafka.svc:9092
  source:
    topic: customers
    valueFormat: json
  http:
    paths: [/api/users]
    writes: true
    keyField: accountId

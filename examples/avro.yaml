# Avro, Protobuf or JSON Schema values, served as JSON. Bad records go to a topic that you create.
apiVersion: cachestore.dev/v1alpha1
kind: CacheStore
metadata:
  name: bills
spec:
  kafka:
    bootstrapServers: kafka.kafka.svc:9092
  source:
    topic: bills
    valueFormat: registry
    schemaRegistry:
      url: http://registry.kafka.svc:8081
    schemas: [Bill]
    deadLetterTopic: bills-dead-letters

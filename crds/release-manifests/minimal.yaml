apiVersion: cachestore.dev/v1alpha1
kind: CacheStore
metadata: {name: minimal}
spec: {kafka: {bootstrapServers: "kafka:9092"}, source: {topic: t}}

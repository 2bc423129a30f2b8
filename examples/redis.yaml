# The data is in Redis, so the pods stay small and a restart resumes.
apiVersion: cachestore.dev/v1alpha1
kind: CacheStore
metadata:
  name: usage
spec:
  kafka:
    bootstrapServers: kafka.kafka.svc:9092
  source:
    topic: usage
  storage:
    type: Redis
    url: redis://redis:6379
    secret: redis-password
    prefix: usage

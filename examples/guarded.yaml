# Tokens on every route, and a NetworkPolicy. First:
#   kubectl create secret generic customers-tokens --from-literal=read=$(openssl rand -hex 24) --from-literal=write=$(openssl rand -hex 24)
apiVersion: cachestore.dev/v1alpha1
kind: CacheStore
metadata:
  name: guarded
spec:
  kafka:
    bootstrapServers: kafka.kafka.svc:9092
  source:
    topic: customers
  http:
    writes: true
    tokenSecret:
      name: customers-tokens
  networkPolicy:
    from:
      - podSelector: {matchLabels: {app: billing}}
    metricsFrom:
      - namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: monitoring}}

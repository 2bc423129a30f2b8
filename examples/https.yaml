# HTTPS alone, behind a load balancer, for one site's pages. The Secrets come first: see docs/security.md.
apiVersion: cachestore.dev/v1alpha1
kind: CacheStore
metadata:
  name: secure
spec:
  kafka:
    bootstrapServers: kafka.kafka.svc:9092
  source:
    topic: customers
  service:
    type: LoadBalancer
  http:
    tls: {secret: secure-tls}
    plain: false
    tokenSecret: {name: customers-tokens}
    allowedOrigins: [https://shop.example.com]
    drainSeconds: 90

apiVersion: cachestore.dev/v1alpha1
kind: CacheStore
metadata: {name: names}
spec:
  kafka: {bootstrapServers: "kafka:9092"}
  source: {topic: t}
  monitoring: {labels: {a: "", 0.a-b.c/A_b.c-0: ""}}
  pod:
    labels: {A: "", x.cachestore.dev/a: ""}
    annotations:
      pppppppppppppppppppppppppppppppppppppppppppppppppppppppppppppppppppppppppppppppppppppppppppppppppppp.qqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqq.rrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrr/NNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNN: the longest name

# Generated from the Java types in the crds module. Do not edit.
apiVersion: "apiextensions.k8s.io/v1"
kind: "CustomResourceDefinition"
metadata:
  name: "cachestores.cachestore.dev"
spec:
  group: "cachestore.dev"
  names:
    kind: "CacheStore"
    plural: "cachestores"
    shortNames:
    - "cs"
    - "cachestore"
    singular: "cs"
  scope: "Namespaced"
  versions:
  - additionalPrinterColumns:
    - jsonPath: ".status.conditions[?(@.type==\"Ready\")].status"
      name: "Ready"
      priority: 0
      type: "string"
    - jsonPath: ".status.conditions[?(@.type==\"Ready\")].reason"
      name: "Reason"
      priority: 0
      type: "string"
    - jsonPath: ".status.readyReplicas"
      name: "Pods"
      priority: 0
      type: "integer"
    - jsonPath: ".spec.source.topic"
      name: "Source"
      priority: 0
      type: "string"
    - jsonPath: ".metadata.creationTimestamp"
      name: "Age"
      priority: 0
      type: "date"
    - jsonPath: ".status.version"
      name: "Version"
      priority: 1
      type: "string"
    - jsonPath: ".status.endpoint"
      name: "Endpoint"
      priority: 1
      type: "string"
    - jsonPath: ".status.nextVersion"
      name: "Next"
      priority: 1
      type: "string"
    name: "v1alpha1"
    schema:
      openAPIV3Schema:
        properties:
          spec:
            description: "What the store is to be. Required."
            properties:
              allowIncompleteSource:
                default: false
                description: "Lets a new version replace one that has keys which the\
                  \ source has dropped, or which it skips as bad, and so loses them.\
                  \ Default false: the store is Stalled instead."
                type: "boolean"
              changelog:
                default:
                  topic: ""
                  partitions: 12
                  config: {}
                  deletionPolicy: "Retain"
                description: "The compacted topic in which the store keeps what it\
                  \ serves. Default: one of its own, kept when the store is deleted."
                properties:
                  config:
                    additionalProperties:
                      maxLength: 256
                      type: "string"
                    description: "Kafka topic settings. Default: `max.message.bytes`\
                      \ 8 MiB, `segment.bytes` 64 MiB, `min.compaction.lag.ms` one\
                      \ hour, each unless the broker refuses it. A setting changed\
                      \ on the topic itself is put back."
                    maxProperties: 32
                    type: "object"
                    x-kubernetes-validations:
                    - message: "cleanup.policy can only be compact, because retention\
                        \ would drop keys"
                      rule: "!('cleanup.policy' in self) || self['cleanup.policy']\
                        \ == 'compact'"
                  deletionPolicy:
                    default: "Retain"
                    description: "What happens to the topic when the store is deleted,\
                      \ or a new version replaces it. Default `Retain`: the same manifest\
                      \ adopts it again. `Delete` loses keys that the source has dropped."
                    enum:
                    - "Delete"
                    - "Retain"
                    type: "string"
                  enabled:
                    description: "Default true. With false, each pod reads the source\
                      \ itself and holds every key: it needs only Read on the source,\
                      \ and after a restart has only the keys that the source still\
                      \ has. A change builds a new version."
                    type: "boolean"
                  partitions:
                    default: 12
                    description: "How many parts the keys are split into, whatever\
                      \ the source has. Default 12. A change builds a new version.\
                      \ Each part must fit in one pod."
                    maximum: 1024.0
                    minimum: 1.0
                    type: "integer"
                  replicationFactor:
                    description: "How many brokers keep the topic. Default 3, or all\
                      \ if there are fewer. Used when the topic is created: a later\
                      \ change moves nothing."
                    maximum: 32.0
                    minimum: 1.0
                    type: "integer"
                  topic:
                    default: ""
                    description: "The topic's name. Default `cachestore.NAMESPACE.NAME.VERSION`.\
                      \ An edit that builds a new version needs a new name. A topic\
                      \ that exists is used only if it is this store's, or is empty\
                      \ and compacted."
                    maxLength: 249
                    type: "string"
                    x-kubernetes-validations:
                    - message: "a topic's name has only letters, digits, '.', '_'\
                        \ and '-'"
                      rule: "self.matches('^[A-Za-z0-9._-]*$') && self != '.' && self\
                        \ != '..'"
                type: "object"
                x-kubernetes-validations:
                - message: "with enabled false there is no changelog, so leave out\
                    \ topic, replicationFactor and config"
                  rule: "!has(self.enabled) || self.enabled || (size(self.topic) ==\
                    \ 0 && !has(self.replicationFactor) && (!has(self.config) || size(self.config)\
                    \ == 0))"
              commonAnnotations:
                additionalProperties:
                  type: "string"
                description: "Annotations for every object of the store. Default:\
                  \ none. The pods have them too, so a change restarts them. An object's\
                  \ own annotations win."
                maxProperties: 32
                type: "object"
                x-kubernetes-validations:
                - message: "each key must be a valid Kubernetes name, such as example.com/team,\
                    \ and not start with cachestore.dev/"
                  rule: "self.all(k, k.matches('^([a-z0-9]([-a-z0-9]*[a-z0-9])?([.][a-z0-9]([-a-z0-9]*[a-z0-9])?)*/)?[A-Za-z0-9]([-A-Za-z0-9_.]{0,61}[A-Za-z0-9])?$')\
                    \ && k.indexOf('/') <= 253 && !k.startsWith('cachestore.dev/'))"
              commonLabels:
                additionalProperties:
                  maxLength: 256
                  type: "string"
                description: "Labels for every object of the store. Default: none.\
                  \ The pods have them too, so a change restarts them. An object's\
                  \ own labels win."
                maxProperties: 32
                type: "object"
                x-kubernetes-validations:
                - message: "each key must be a valid Kubernetes name, such as example.com/team,\
                    \ and not start with cachestore.dev/"
                  rule: "self.all(k, k.matches('^([a-z0-9]([-a-z0-9]*[a-z0-9])?([.][a-z0-9]([-a-z0-9]*[a-z0-9])?)*/)?[A-Za-z0-9]([-A-Za-z0-9_.]{0,61}[A-Za-z0-9])?$')\
                    \ && k.indexOf('/') <= 253 && !k.startsWith('cachestore.dev/'))"
                - message: "a label's value is at most 63 letters, digits, '.', '_'\
                    \ and '-', and starts and ends with a letter or a digit"
                  rule: "self.all(k, self[k].matches('^([A-Za-z0-9]([-A-Za-z0-9_.]{0,61}[A-Za-z0-9])?)?$'))"
              copies:
                default: 2
                description: "How many pods hold each partition, at most `replicas`.\
                  \ Default 2. With 1, some keys answer 503 while their pod restarts.\
                  \ Ignored if there is no changelog."
                maximum: 256.0
                minimum: 1.0
                type: "integer"
              http:
                default:
                  cacheMaxAgeSeconds: 0
                  paths: []
                  writes: false
                  keyField: ""
                description: "How the store answers. Default: clients check each cached\
                  \ value before they use it."
                properties:
                  allowedOrigins:
                    description: "The origins whose web pages may call the store (CORS),\
                      \ such as `https://shop.example.com`, or `*` for all. Default:\
                      \ none."
                    items:
                      maxLength: 256
                      type: "string"
                    maxItems: 32
                    type: "array"
                    x-kubernetes-validations:
                    - message: "each must be an origin such as https://shop.example.com,\
                        \ in lower case and with no path, or *"
                      rule: "self.all(o, o.matches(r'^([*]|[a-z][a-z0-9+.-]*://([a-z0-9._-]+|\\\
                        [[0-9a-f:]+\\])(:[0-9]{1,5})?)$'))"
                  cacheMaxAgeSeconds:
                    default: 0
                    description: "How long clients and proxies may reuse a value without\
                      \ asking. Default 0: they ask each time, with its ETag. It adds\
                      \ to staleness."
                    maximum: 3.1536E7
                    minimum: 0.0
                    type: "integer"
                  drainSeconds:
                    description: "How long a load balancer needs to move to other\
                      \ pods. A stopping pod serves for this long, and an old version\
                      \ keeps running for this long after an edit. Default: 5 for\
                      \ the pod, and no wait for the version."
                    maximum: 600.0
                    minimum: 0.0
                    type: "integer"
                  keyField:
                    default: ""
                    description: "The field of a JSON body that is its key, in a POST\
                      \ to `/stores/NAME`. Default: none, so the key must be in the\
                      \ path."
                    maxLength: 256
                    type: "string"
                  paths:
                    description: "Aliases of `/stores/NAME`, such as `/api/users`.\
                      \ Default: none."
                    items:
                      maxLength: 256
                      type: "string"
                    maxItems: 8
                    type: "array"
                    x-kubernetes-validations:
                    - message: "each must be such as /api/users, with no '/' at the\
                        \ end"
                      rule: "self.all(p, p.matches('^(/[A-Za-z0-9._~-]+)+$') && !p.matches('/[.][.]?(/|$)'))"
                    - message: "a path must be outside the store's own routes"
                      rule: "self.all(p, !p.matches('^/(stores|batch|export|watch|flush-store|status-store|scan-store)(/|$)'))"
                    - message: "no path may be, or be inside, another"
                      rule: "self.all(p, self.exists_one(q, (p + '/').startsWith(q\
                        \ + '/')))"
                  plain:
                    description: "Whether port 8080 is open. Default true. False needs\
                      \ `tls`."
                    type: "boolean"
                  tls:
                    description: "Also serves HTTPS, with HTTP/2, on port 8443, and\
                      \ the pods call each other there. Default: no TLS."
                    properties:
                      secret:
                        description: "A Secret with `tls.crt`, `tls.key` and perhaps\
                          \ `ca.crt`, as cert-manager writes it. Required. Pods take\
                          \ up a renewal with no restart."
                        maxLength: 253
                        minLength: 1
                        type: "string"
                        x-kubernetes-validations:
                        - message: "must be the name of a Secret in this namespace"
                          rule: "self.matches('^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$')"
                    required:
                    - "secret"
                    type: "object"
                  tokenSecret:
                    description: "Bearer tokens, which every route on the data port\
                      \ then needs. Default: none, so anyone who can reach the Service\
                      \ can use it."
                    properties:
                      name:
                        description: "A Secret with the entries `read` and `write`,\
                          \ each with one token on a line. Required. Pods take up\
                          \ a change with no restart."
                        maxLength: 253
                        minLength: 1
                        type: "string"
                        x-kubernetes-validations:
                        - message: "must be the name of a Secret in this namespace"
                          rule: "self.matches('^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$')"
                    required:
                    - "name"
                    type: "object"
                  writes:
                    default: false
                    description: "Whether PUT, POST and DELETE write to the source\
                      \ topic. Default false: they get 405."
                    type: "boolean"
                type: "object"
                x-kubernetes-validations:
                - message: "plain: false needs tls, or no port would be open"
                  rule: "!has(self.plain) || self.plain || has(self.tls)"
              indexes:
                description: "Fields of the value by which keys can be looked up.\
                  \ Default: none. Not with Redis. A change restarts the pods one\
                  \ at a time, and needs no new changelog."
                items:
                  properties:
                    field:
                      description: "A dotted path into the served JSON, such as `contact.email`.\
                        \ Required. Each element of an array counts."
                      maxLength: 256
                      type: "string"
                      x-kubernetes-validations:
                      - message: "must be a dotted path such as contact.email, with\
                          \ no comma, '=' or space"
                        rule: "self.matches(r'^[^.,=\\s]+([.][^.,=\\s]+)*$')"
                    name:
                      description: "What a request gives as `index`. Required."
                      maxLength: 63
                      type: "string"
                      x-kubernetes-validations:
                      - message: "must be letters, digits, '.', '_' and '-', and start\
                          \ with a letter or a digit"
                        rule: "self.matches(r'^[A-Za-z0-9][A-Za-z0-9_.-]{0,62}$')"
                  required:
                  - "field"
                  - "name"
                  type: "object"
                maxItems: 8
                type: "array"
                x-kubernetes-list-map-keys:
                - "name"
                x-kubernetes-list-type: "map"
              kafka:
                description: "The Kafka cluster that has the source and the changelog.\
                  \ Required."
                properties:
                  bootstrapServers:
                    description: "Brokers, as `host:port` with commas between them.\
                      \ Required. The operator and the pods both connect, so give\
                      \ a name that works in every namespace."
                    maxLength: 2048
                    type: "string"
                    x-kubernetes-validations:
                    - message: "must be host:port, or several with commas between\
                        \ them"
                      rule: "self.matches('^([A-Za-z0-9._-]+|\\\\[[0-9A-Fa-f:.]+\\\
                        \\]):([1-9][0-9]{0,3}|[1-5][0-9]{4}|6[0-4][0-9]{3}|65[0-4][0-9]{2}|655[0-2][0-9]|6553[0-5])(,\
                        \ *([A-Za-z0-9._-]+|\\\\[[0-9A-Fa-f:.]+\\\\]):([1-9][0-9]{0,3}|[1-5][0-9]{4}|6[0-4][0-9]{3}|65[0-4][0-9]{2}|655[0-2][0-9]|6553[0-5]))*$')"
                  changelogProperties:
                    additionalProperties:
                      maxLength: 256
                      type: "string"
                    description: "Settings for the consumer of the changelog. Default:\
                      \ none. Only sizes, timeouts and `client.rack` are allowed;\
                      \ larger fetches take more memory."
                    maxProperties: 16
                    type: "object"
                    x-kubernetes-validations:
                    - message: "the allowed settings are 'client.rack', 'fetch.max.bytes',\
                        \ 'fetch.max.wait.ms', 'fetch.min.bytes', 'max.partition.fetch.bytes',\
                        \ 'max.poll.records', 'metadata.max.age.ms', 'receive.buffer.bytes',\
                        \ 'request.timeout.ms'"
                      rule: "self.all(k, k in ['client.rack', 'fetch.max.bytes', 'fetch.max.wait.ms',\
                        \ 'fetch.min.bytes', 'max.partition.fetch.bytes', 'max.poll.records',\
                        \ 'metadata.max.age.ms', 'receive.buffer.bytes', 'request.timeout.ms'])"
                    - message: "each value has only letters, digits, '.', '_' and\
                        \ '-'"
                      rule: "self.all(k, self[k].matches('^[A-Za-z0-9._-]+$'))"
                  consumerProperties:
                    additionalProperties:
                      maxLength: 256
                      type: "string"
                    description: "Settings for the consumer of the source. Default:\
                      \ none. Only sizes, timeouts and `client.rack` are allowed;\
                      \ a longer session timeout slows failover."
                    maxProperties: 16
                    type: "object"
                    x-kubernetes-validations:
                    - message: "the allowed settings are 'client.rack', 'fetch.max.bytes',\
                        \ 'fetch.max.wait.ms', 'fetch.min.bytes', 'max.partition.fetch.bytes',\
                        \ 'max.poll.records', 'metadata.max.age.ms', 'receive.buffer.bytes',\
                        \ 'request.timeout.ms', 'heartbeat.interval.ms', 'max.poll.interval.ms',\
                        \ 'session.timeout.ms'"
                      rule: "self.all(k, k in ['client.rack', 'fetch.max.bytes', 'fetch.max.wait.ms',\
                        \ 'fetch.min.bytes', 'max.partition.fetch.bytes', 'max.poll.records',\
                        \ 'metadata.max.age.ms', 'receive.buffer.bytes', 'request.timeout.ms','heartbeat.interval.ms',\
                        \ 'max.poll.interval.ms', 'session.timeout.ms'])"
                    - message: "each value has only letters, digits, '.', '_' and\
                        \ '-'"
                      rule: "self.all(k, self[k].matches('^[A-Za-z0-9._-]+$'))"
                  producerProperties:
                    additionalProperties:
                      maxLength: 256
                      type: "string"
                    description: "Settings for the producer of the changelog. Default:\
                      \ none. Only sizes, timeouts and compression are allowed; a\
                      \ longer transaction timeout slows failover."
                    maxProperties: 16
                    type: "object"
                    x-kubernetes-validations:
                    - message: "the allowed settings are 'batch.size', 'buffer.memory',\
                        \ 'compression.type', 'delivery.timeout.ms', 'linger.ms',\
                        \ 'max.block.ms', 'request.timeout.ms', 'send.buffer.bytes',\
                        \ 'transaction.timeout.ms'"
                      rule: "self.all(k, k in ['batch.size', 'buffer.memory', 'compression.type',\
                        \ 'delivery.timeout.ms', 'linger.ms', 'max.block.ms', 'request.timeout.ms',\
                        \ 'send.buffer.bytes', 'transaction.timeout.ms'])"
                    - message: "each value has only letters, digits, '.', '_' and\
                        \ '-'"
                      rule: "self.all(k, self[k].matches('^[A-Za-z0-9._-]+$'))"
                  sasl:
                    description: "How the operator and the pods sign in. Default:\
                      \ none."
                    properties:
                      aws:
                        description: "For `AWS_MSK_IAM`. Default: what the brokers'\
                          \ host names say."
                        properties:
                          region:
                            description: "The cluster's region. Default: the one in\
                              \ the brokers' host names."
                            maxLength: 64
                            type: "string"
                            x-kubernetes-validations:
                            - message: "must be a region, such as eu-west-1"
                              rule: "self.matches('^[a-z]{2,4}(-[a-z]+)+-[0-9]+$')"
                        type: "object"
                      mechanism:
                        default: "SCRAM-SHA-512"
                        description: "Default `SCRAM-SHA-512`. Also `SCRAM-SHA-256`,\
                          \ `PLAIN`, `OAUTHBEARER` and `AWS_MSK_IAM`. Without `tls`,\
                          \ the last three send their credentials in the clear."
                        enum:
                        - "AWS_MSK_IAM"
                        - "OAUTHBEARER"
                        - "PLAIN"
                        - "SCRAM-SHA-256"
                        - "SCRAM-SHA-512"
                        type: "string"
                      oauth:
                        description: "The issuer of tokens, by client credentials.\
                          \ Required for `OAUTHBEARER`."
                        properties:
                          caSecret:
                            description: "A Secret whose `*.crt` entries are trusted\
                              \ for the issuer. Default: the JVM's public authorities."
                            maxLength: 253
                            minLength: 1
                            type: "string"
                            x-kubernetes-validations:
                            - message: "must be the name of a Secret in this namespace"
                              rule: "self.matches('^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$')"
                          extensions:
                            additionalProperties:
                              maxLength: 256
                              type: "string"
                            description: "SASL extensions, such as Confluent Cloud's\
                              \ `logicalCluster` and `identityPoolId`. Default: none."
                            maxProperties: 8
                            type: "object"
                            x-kubernetes-validations:
                            - message: "an extension's name has only letters and is\
                                \ not auth, and its value is ASCII with no space or\
                                \ comma"
                              rule: "self.all(k, k.matches('^[A-Za-z]+$') && k !=\
                                \ 'auth' && self[k].matches('^[!-+.-~-]+$'))"
                          scope:
                            description: "The scope to ask for. Default: none."
                            maxLength: 1024
                            minLength: 1
                            type: "string"
                          tokenUrl:
                            description: "The issuer's token endpoint. Required. The\
                              \ pods connect, and so does the operator if there is\
                              \ a changelog."
                            maxLength: 1024
                            type: "string"
                            x-kubernetes-validations:
                            - message: "must be an http or https URL, with no credentials\
                                \ and no query in it"
                              rule: "self.matches(r'^https?://([A-Za-z0-9]([A-Za-z0-9.-]*[A-Za-z0-9])?|\\\
                                [[0-9A-Fa-f:.]+\\])(:[0-9]{1,5})?(/[A-Za-z0-9._~/:@=-]*)?$')"
                        required:
                        - "tokenUrl"
                        type: "object"
                      secret:
                        description: "A Secret with `password`, such as a Strimzi\
                          \ user's. For OAuth, one with `clientId` and `clientSecret`.\
                          \ Required, except for IAM: there it has `accessKeyId` and\
                          \ `secretAccessKey`, and without it the pods use the identity\
                          \ of their service account."
                        maxLength: 253
                        minLength: 1
                        type: "string"
                        x-kubernetes-validations:
                        - message: "must be the name of a Secret in this namespace"
                          rule: "self.matches('^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$')"
                      username:
                        description: "Default: the Secret's `username` entry, or else\
                          \ the Secret's name."
                        maxLength: 256
                        minLength: 1
                        type: "string"
                    type: "object"
                    x-kubernetes-validations:
                    - message: "mechanism OAUTHBEARER and oauth go together"
                      rule: "has(self.oauth) == (self.mechanism == 'OAUTHBEARER')"
                    - message: "username is only for a mechanism that has a password"
                      rule: "!has(self.username) || !(self.mechanism in ['OAUTHBEARER',\
                        \ 'AWS_MSK_IAM'])"
                    - message: "secret is required for every mechanism but AWS_MSK_IAM"
                      rule: "has(self.secret) || self.mechanism == 'AWS_MSK_IAM'"
                    - message: "aws needs mechanism AWS_MSK_IAM"
                      rule: "!has(self.aws) || self.mechanism == 'AWS_MSK_IAM'"
                  tls:
                    description: "Turns TLS on, even if it is `{}`. Default: plain\
                      \ text."
                    properties:
                      caSecret:
                        description: "A Secret whose `*.crt` entries are all trusted,\
                          \ such as Strimzi's `CLUSTER-cluster-ca-cert`. Default:\
                          \ the JVM's public authorities."
                        maxLength: 253
                        minLength: 1
                        type: "string"
                        x-kubernetes-validations:
                        - message: "must be the name of a Secret in this namespace"
                          rule: "self.matches('^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$')"
                      clientSecret:
                        description: "A Secret with `user.crt` and `user.key`, or\
                          \ `tls.crt` and `tls.key`, for mutual TLS. Default: no client\
                          \ certificate."
                        maxLength: 253
                        minLength: 1
                        type: "string"
                        x-kubernetes-validations:
                        - message: "must be the name of a Secret in this namespace"
                          rule: "self.matches('^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$')"
                    type: "object"
                required:
                - "bootstrapServers"
                type: "object"
                x-kubernetes-validations:
                - message: "AWS_MSK_IAM needs sasl.aws.region, because the brokers'\
                    \ names have no region in them"
                  rule: "!has(self.sasl) || self.sasl.mechanism != 'AWS_MSK_IAM' ||\
                    \ (has(self.sasl.aws) && has(self.sasl.aws.region)) || self.bootstrapServers.matches('[.][a-z]{2,4}(-[a-z]+)+-[0-9]+[.]')"
              logging:
                description: "The pods' logs. Default: level `info`. A change here\
                  \ restarts the pods one at a time."
                properties:
                  format:
                    description: "`text`, or `json` for one object on each line. Default:\
                      \ the chart's `logging.format`."
                    enum:
                    - "json"
                    - "text"
                    type: "string"
                  level:
                    description: "`debug`, `info`, `warn` or `error`. Default `info`."
                    enum:
                    - "debug"
                    - "error"
                    - "info"
                    - "warn"
                    type: "string"
                type: "object"
              monitoring:
                default:
                  enabled: true
                  maxLagRecords: 10000
                  maxStalenessSeconds: 60
                  labels: {}
                description: "Prometheus scraping and alerts. Default: on, where the\
                  \ Prometheus Operator is installed."
                properties:
                  enabled:
                    default: true
                    description: "Whether to keep a PodMonitor and a PrometheusRule.\
                      \ Default true. Without their CRDs the store is Ready all the\
                      \ same, and MonitoringReady is False."
                    type: "boolean"
                  labels:
                    additionalProperties:
                      maxLength: 256
                      type: "string"
                    description: "Labels for the PodMonitor and the PrometheusRule.\
                      \ Default: none. kube-prometheus-stack ignores both unless they\
                      \ have its `release` label."
                    maxProperties: 32
                    type: "object"
                    x-kubernetes-validations:
                    - message: "each key must be a valid Kubernetes name, such as\
                        \ example.com/team, and not start with cachestore.dev/"
                      rule: "self.all(k, k.matches('^([a-z0-9]([-a-z0-9]*[a-z0-9])?([.][a-z0-9]([-a-z0-9]*[a-z0-9])?)*/)?[A-Za-z0-9]([-A-Za-z0-9_.]{0,61}[A-Za-z0-9])?$')\
                        \ && k.indexOf('/') <= 253 && !k.startsWith('cachestore.dev/'))"
                    - message: "a label's value is at most 63 letters, digits, '.',\
                        \ '_' and '-', and starts and ends with a letter or a digit"
                      rule: "self.all(k, self[k].matches('^([A-Za-z0-9]([-A-Za-z0-9_.]{0,61}[A-Za-z0-9])?)?$'))"
                  maxLagRecords:
                    default: 10000
                    description: "How many records a pod may be behind the source.\
                      \ Default 10000. Past it, CaughtUp is False, and after five\
                      \ minutes an alert fires."
                    maximum: 2.147483647E9
                    minimum: 0.0
                    type: "integer"
                  maxStalenessSeconds:
                    default: 60
                    description: "How many seconds a pod may be behind the source.\
                      \ Default 60. Past it, CaughtUp is False, and after a minute\
                      \ an alert fires."
                    maximum: 2.147483647E9
                    minimum: 2.0
                    type: "integer"
                type: "object"
              networkPolicy:
                description: "Keeps a NetworkPolicy for the pods, even if it is `{}`.\
                  \ Default: none, so any pod can reach them."
                properties:
                  from:
                    description: "Who may read and write, as in a NetworkPolicy's\
                      \ `from`. Default: the pods of this namespace."
                    items:
                      type: "object"
                      x-kubernetes-preserve-unknown-fields: true
                    maxItems: 32
                    type: "array"
                  metricsFrom:
                    description: "Who may reach the admin port besides the operator,\
                      \ in the same form. Default: nobody, so name your Prometheus."
                    items:
                      type: "object"
                      x-kubernetes-preserve-unknown-fields: true
                    maxItems: 32
                    type: "array"
                type: "object"
              pod:
                default:
                  imagePullSecrets: []
                  env: []
                  labels: {}
                  annotations: {}
                  nodeSelector: {}
                  tolerations: []
                  topologySpreadConstraints: []
                description: "The store's pods. Default: the operator's image, with\
                  \ 512Mi. A change here restarts them one at a time."
                properties:
                  affinity:
                    description: "As in a Pod. Default: none. With `podAffinity` or\
                      \ `podAntiAffinity` in it, the pods get no default spread constraints."
                    type: "object"
                    x-kubernetes-preserve-unknown-fields: true
                  annotations:
                    additionalProperties:
                      type: "string"
                    description: "Annotations for the pods. Default: none. Changing\
                      \ one is a way to restart them."
                    maxProperties: 32
                    type: "object"
                    x-kubernetes-validations:
                    - message: "each key must be a valid Kubernetes name, such as\
                        \ example.com/team, and not start with cachestore.dev/"
                      rule: "self.all(k, k.matches('^([a-z0-9]([-a-z0-9]*[a-z0-9])?([.][a-z0-9]([-a-z0-9]*[a-z0-9])?)*/)?[A-Za-z0-9]([-A-Za-z0-9_.]{0,61}[A-Za-z0-9])?$')\
                        \ && k.indexOf('/') <= 253 && !k.startsWith('cachestore.dev/'))"
                  env:
                    description: "More environment variables. Default: none. Those\
                      \ that the operator sets are refused."
                    items:
                      properties:
                        name:
                          description: "Its name. Required, and each may be given\
                            \ once."
                          maxLength: 253
                          minLength: 1
                          type: "string"
                          x-kubernetes-validations:
                          - message: "the operator sets this variable; use the field\
                              \ of the resource that it comes from"
                            rule: "!self.matches('^(STORE_ID|SOURCE_TOPIC|CHANGELOG_TOPIC|KAFKA_BROKERS|KAFKA_(CONSUMER|PRODUCER|CHANGELOG)_PROPERTIES|POD_NAME|POD_NAMESPACE|PLACEMENT_FILE|PARTITIONS|PARTITIONS_REPLICA|WAIT_FOR_REPLICAS|USE_(REPLICA|PROCESSING)_ONLY|(KEY|VALUE)_FORMAT|(HTTP|ADMIN)_PORT|HTTP_CACHE_MAX_AGE_SECONDS|HTTP_DRAIN_SECONDS|JDK_JAVA_OPTIONS|SCHEMAS|FILTER|TRANSFORM|ON_INVALID|DEAD_LETTER_TOPIC|HTTP_(PATHS|WRITES|KEY_FIELD|(READ|WRITE)_TOKEN_FILE)|KAFKA_TLS|KAFKA_SASL_MECHANISM|(KAFKA_SASL|SCHEMA_REGISTRY|STORAGE)_(USERNAME|PASSWORD)|(KAFKA|SCHEMA_REGISTRY|STORAGE)_TLS_(CA|CERTIFICATE|KEY)|SCHEMA_REGISTRY_URL|STORAGE_(TYPE|URL|PREFIX))$')"
                        value:
                          description: "Its value. Default: empty."
                          type: "string"
                        valueFrom:
                          description: "Where to read its value, as in a Pod. Default:\
                            \ `value` is used."
                          type: "object"
                          x-kubernetes-preserve-unknown-fields: true
                      required:
                      - "name"
                      type: "object"
                      x-kubernetes-validations:
                      - message: "give value or valueFrom, not both"
                        rule: "!has(self.value) || !has(self.valueFrom)"
                    maxItems: 64
                    type: "array"
                    x-kubernetes-list-map-keys:
                    - "name"
                    x-kubernetes-list-type: "map"
                  image:
                    description: "The store-runtime image. Default: the one that the\
                      \ operator was installed with, so pods follow its upgrades."
                    maxLength: 512
                    type: "string"
                    x-kubernetes-validations:
                    - message: "an image's name has no spaces"
                      rule: "self.matches('^[^[:space:]]*$')"
                  imagePullSecrets:
                    description: "Secrets to pull the image with, in this namespace.\
                      \ Default: the chart's `storeImage.pullSecrets`."
                    items:
                      properties:
                        name:
                          description: "The Secret's name. Required."
                          type: "string"
                      required:
                      - "name"
                      type: "object"
                    maxItems: 16
                    type: "array"
                    x-kubernetes-list-map-keys:
                    - "name"
                    x-kubernetes-list-type: "map"
                  jvmOptions:
                    description: "More options for the JVM. Default: none. They come\
                      \ after the operator's, so `-Xmx` here replaces the heap size\
                      \ taken from the memory limit."
                    maxLength: 4096
                    type: "string"
                  labels:
                    additionalProperties:
                      maxLength: 256
                      type: "string"
                    description: "More labels for the pods. Default: none. The operator's\
                      \ own labels win."
                    maxProperties: 32
                    type: "object"
                    x-kubernetes-validations:
                    - message: "each key must be a valid Kubernetes name, such as\
                        \ example.com/team, and not start with cachestore.dev/"
                      rule: "self.all(k, k.matches('^([a-z0-9]([-a-z0-9]*[a-z0-9])?([.][a-z0-9]([-a-z0-9]*[a-z0-9])?)*/)?[A-Za-z0-9]([-A-Za-z0-9_.]{0,61}[A-Za-z0-9])?$')\
                        \ && k.indexOf('/') <= 253 && !k.startsWith('cachestore.dev/'))"
                    - message: "a label's value is at most 63 letters, digits, '.',\
                        \ '_' and '-', and starts and ends with a letter or a digit"
                      rule: "self.all(k, self[k].matches('^([A-Za-z0-9]([-A-Za-z0-9_.]{0,61}[A-Za-z0-9])?)?$'))"
                  nodeSelector:
                    additionalProperties:
                      maxLength: 256
                      type: "string"
                    description: "As in a Pod. Default: none, so any node will do."
                    maxProperties: 32
                    type: "object"
                  priorityClassName:
                    description: "As in a Pod. Default: none, so the pods have the\
                      \ cluster's default priority."
                    maxLength: 253
                    type: "string"
                  resources:
                    description: "CPU and memory. Default: 100m requested and 512Mi.\
                      \ The memory limit decides how many keys a pod can hold."
                    properties:
                      limits:
                        description: "What a pod may use. Default: any CPU, and 512Mi\
                          \ of memory or the request if that is more. Memory must\
                          \ be 256Mi or more."
                        properties:
                          cpu:
                            anyOf:
                            - type: "integer"
                            - type: "string"
                            description: "CPU, such as `500m` or `2`. Default: see\
                              \ the field above."
                            maxLength: 32
                            x-kubernetes-int-or-string: true
                            x-kubernetes-validations:
                            - message: "must be a quantity, such as 500m, 2 or 1Gi"
                              rule: "string(self).matches('^[0-9]{1,15}([.][0-9]{1,9})?([mkMGT]|[KMGT]i)?$')"
                          ephemeral-storage:
                            anyOf:
                            - type: "integer"
                            - type: "string"
                            description: "Local disk, for logs, and for `Disk` storage\
                              \ that has no `size`. Default: not set."
                            maxLength: 32
                            x-kubernetes-int-or-string: true
                            x-kubernetes-validations:
                            - message: "must be a quantity, such as 500m, 2 or 1Gi"
                              rule: "string(self).matches('^[0-9]{1,15}([.][0-9]{1,9})?([mkMGT]|[KMGT]i)?$')"
                          memory:
                            anyOf:
                            - type: "integer"
                            - type: "string"
                            description: "Memory, such as `1Gi`. Default: see the\
                              \ field above."
                            maxLength: 32
                            x-kubernetes-int-or-string: true
                            x-kubernetes-validations:
                            - message: "must be a quantity, such as 500m, 2 or 1Gi"
                              rule: "string(self).matches('^[0-9]{1,15}([.][0-9]{1,9})?([mkMGT]|[KMGT]i)?$')"
                        type: "object"
                      requests:
                        description: "What the scheduler sets aside. Default: 100m\
                          \ of CPU, and as much memory as the limit."
                        properties:
                          cpu:
                            anyOf:
                            - type: "integer"
                            - type: "string"
                            description: "CPU, such as `500m` or `2`. Default: see\
                              \ the field above."
                            maxLength: 32
                            x-kubernetes-int-or-string: true
                            x-kubernetes-validations:
                            - message: "must be a quantity, such as 500m, 2 or 1Gi"
                              rule: "string(self).matches('^[0-9]{1,15}([.][0-9]{1,9})?([mkMGT]|[KMGT]i)?$')"
                          ephemeral-storage:
                            anyOf:
                            - type: "integer"
                            - type: "string"
                            description: "Local disk, for logs, and for `Disk` storage\
                              \ that has no `size`. Default: not set."
                            maxLength: 32
                            x-kubernetes-int-or-string: true
                            x-kubernetes-validations:
                            - message: "must be a quantity, such as 500m, 2 or 1Gi"
                              rule: "string(self).matches('^[0-9]{1,15}([.][0-9]{1,9})?([mkMGT]|[KMGT]i)?$')"
                          memory:
                            anyOf:
                            - type: "integer"
                            - type: "string"
                            description: "Memory, such as `1Gi`. Default: see the\
                              \ field above."
                            maxLength: 32
                            x-kubernetes-int-or-string: true
                            x-kubernetes-validations:
                            - message: "must be a quantity, such as 500m, 2 or 1Gi"
                              rule: "string(self).matches('^[0-9]{1,15}([.][0-9]{1,9})?([mkMGT]|[KMGT]i)?$')"
                        type: "object"
                    type: "object"
                    x-kubernetes-validations:
                    - message: "limits.memory must be at least 256Mi"
                      rule: "!has(self.limits) || !has(self.limits.memory) || !isQuantity(string(self.limits.memory))\
                        \ || quantity(string(self.limits.memory)).compareTo(quantity('256Mi'))\
                        \ >= 0"
                  securityContext:
                    description: "As in a Pod. Default: `runAsNonRoot`, the runtime's\
                      \ seccomp profile, and 65532 as `runAsUser` and `fsGroup` except\
                      \ on OpenShift. Each field that is given replaces its default."
                    type: "object"
                    x-kubernetes-preserve-unknown-fields: true
                  serviceAccountName:
                    description: "As in a Pod, for a cloud identity such as an IAM\
                      \ role. Default: the namespace's `default`. The pods get no\
                      \ API token with either."
                    maxLength: 253
                    minLength: 1
                    type: "string"
                    x-kubernetes-validations:
                    - message: "must be the name of a service account in this namespace"
                      rule: "self.matches('^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$')"
                  tolerations:
                    description: "As in a Pod. Default: none, so tainted nodes are\
                      \ avoided."
                    items:
                      type: "object"
                      x-kubernetes-preserve-unknown-fields: true
                    maxItems: 32
                    type: "array"
                  topologySpreadConstraints:
                    description: "As in a Pod. Default: the pods prefer different\
                      \ nodes, and different zones. A constraint with the same `topologyKey`\
                      \ replaces the default one."
                    items:
                      type: "object"
                      x-kubernetes-preserve-unknown-fields: true
                    maxItems: 8
                    type: "array"
                type: "object"
              rebuild:
                default: ""
                description: "Any new text builds a fresh version from the source,\
                  \ beside the one that is serving. Default: empty."
                maxLength: 256
                type: "string"
              replicas:
                default: 2
                description: "How many pods. Default 2. Pods beyond `copies` share\
                  \ the keys, so each needs less memory. 0 suspends the store and\
                  \ keeps its changelog."
                maximum: 256.0
                minimum: 0.0
                type: "integer"
              service:
                description: "The Service that clients call. Default: one of type\
                  \ ClusterIP."
                properties:
                  annotations:
                    additionalProperties:
                      type: "string"
                    description: "Annotations for this Service alone, such as a load\
                      \ balancer's. Default: none."
                    maxProperties: 32
                    type: "object"
                    x-kubernetes-validations:
                    - message: "each key must be a valid Kubernetes name, such as\
                        \ example.com/team, and not start with cachestore.dev/"
                      rule: "self.all(k, k.matches('^([a-z0-9]([-a-z0-9]*[a-z0-9])?([.][a-z0-9]([-a-z0-9]*[a-z0-9])?)*/)?[A-Za-z0-9]([-A-Za-z0-9_.]{0,61}[A-Za-z0-9])?$')\
                        \ && k.indexOf('/') <= 253 && !k.startsWith('cachestore.dev/'))"
                  type:
                    description: "As in a Service. Default `ClusterIP`. The other\
                      \ two can be reached from outside the cluster, so set `http.tokenSecret`\
                      \ with them."
                    enum:
                    - "ClusterIP"
                    - "LoadBalancer"
                    - "NodePort"
                    type: "string"
                type: "object"
              source:
                description: "The topic to serve. Required."
                properties:
                  deadLetterTopic:
                    default: ""
                    description: "A topic, which you create, for skipped records and\
                      \ their reasons. Default: none."
                    maxLength: 249
                    type: "string"
                    x-kubernetes-validations:
                    - message: "a topic's name has only letters, digits, '.', '_'\
                        \ and '-'"
                      rule: "self.matches('^[A-Za-z0-9._-]*$') && self != '.' && self\
                        \ != '..'"
                  envelope:
                    description: "What is taken off keys and values, before the filter.\
                      \ Default `None`. `Connect` takes off Kafka Connect's schema\
                      \ wrapper, and converts decimals and times. `Debezium` does\
                      \ that too, and serves the row of each change event."
                    enum:
                    - "Connect"
                    - "Debezium"
                    - "None"
                    type: "string"
                  filter:
                    default: ""
                    description: "CEL over `key`, `value`, `headers` and `timestamp`.\
                      \ Default: none. A record for which it is false removes its\
                      \ key."
                    maxLength: 4096
                    type: "string"
                  key:
                    description: "A CEL expression over `key`, `value`, `headers`\
                      \ and `timestamp`. Its result is the key under which a record\
                      \ is served. Default: the record's own key."
                    maxLength: 4096
                    type: "string"
                  keyFormat:
                    default: "string"
                    description: "Default `string`: keys are looked up by their very\
                      \ bytes. Also `bytes`, `int32`, `int64`, `double`, `uuid`, `json`\
                      \ and `registry`, which are looked up as a person would type\
                      \ them."
                    enum:
                    - "bytes"
                    - "double"
                    - "int32"
                    - "int64"
                    - "json"
                    - "registry"
                    - "string"
                    - "uuid"
                    type: "string"
                  onInvalid:
                    default: "Skip"
                    description: "What a bad record does. Default `Skip`: it is counted,\
                      \ and its key keeps its last good value. `Halt` stops its source\
                      \ partition there."
                    enum:
                    - "Halt"
                    - "Skip"
                    type: "string"
                  schemaRegistry:
                    default:
                      url: ""
                    description: "For the format `registry`, which serves Avro, Protobuf\
                      \ and JSON Schema as plain JSON. Default: none."
                    properties:
                      oauth:
                        description: "Gets bearer tokens from an OAuth issuer, by\
                          \ client credentials. Default: none."
                        properties:
                          caSecret:
                            description: "A Secret whose `*.crt` entries are trusted\
                              \ for the issuer. Default: the JVM's public authorities."
                            maxLength: 253
                            minLength: 1
                            type: "string"
                            x-kubernetes-validations:
                            - message: "must be the name of a Secret in this namespace"
                              rule: "self.matches('^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$')"
                          scope:
                            description: "The scope to ask for. Default: none."
                            maxLength: 1024
                            minLength: 1
                            type: "string"
                          tokenUrl:
                            description: "The issuer's token endpoint. Required. Only\
                              \ the pods connect."
                            maxLength: 1024
                            type: "string"
                            x-kubernetes-validations:
                            - message: "must be an http or https URL, with no credentials\
                                \ and no query in it"
                              rule: "self.matches(r'^https?://([A-Za-z0-9]([A-Za-z0-9.-]*[A-Za-z0-9])?|\\\
                                [[0-9A-Fa-f:.]+\\])(:[0-9]{1,5})?(/[A-Za-z0-9._~/:@=-]*)?$')"
                        required:
                        - "tokenUrl"
                        type: "object"
                      secret:
                        description: "A Secret with `username` and `password`, or\
                          \ with a bearer `token`; with `oauth`, one with `clientId`\
                          \ and `clientSecret`. Default: none."
                        maxLength: 253
                        minLength: 1
                        type: "string"
                        x-kubernetes-validations:
                        - message: "must be the name of a Secret in this namespace"
                          rule: "self.matches('^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$')"
                      tls:
                        description: "For an `https` URL. Default: the JVM's public\
                          \ authorities, and no client certificate."
                        properties:
                          caSecret:
                            description: "A Secret whose `*.crt` entries are all trusted,\
                              \ such as Strimzi's `CLUSTER-cluster-ca-cert`. Default:\
                              \ the JVM's public authorities."
                            maxLength: 253
                            minLength: 1
                            type: "string"
                            x-kubernetes-validations:
                            - message: "must be the name of a Secret in this namespace"
                              rule: "self.matches('^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$')"
                          clientSecret:
                            description: "A Secret with `user.crt` and `user.key`,\
                              \ or `tls.crt` and `tls.key`, for mutual TLS. Default:\
                              \ no client certificate."
                            maxLength: 253
                            minLength: 1
                            type: "string"
                            x-kubernetes-validations:
                            - message: "must be the name of a Secret in this namespace"
                              rule: "self.matches('^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$')"
                        type: "object"
                      type:
                        description: "Whose serializers wrote the records. Default\
                          \ `Confluent`, also for other registries that have its API.\
                          \ `Apicurio` is for the serializers of Apicurio 2."
                        enum:
                        - "Apicurio"
                        - "Confluent"
                        type: "string"
                      url:
                        default: ""
                        description: "Its URL. Default: none, and then no format can\
                          \ be `registry`. Only the pods connect."
                        maxLength: 1024
                        type: "string"
                        x-kubernetes-validations:
                        - message: "must be one URL, such as http://registry:8081,\
                            \ with no credentials in it"
                          rule: "self.matches('^(https?://([A-Za-z0-9._-]+|\\\\[[0-9A-Fa-f:.]+\\\
                            \\])(:([1-9][0-9]{0,3}|[1-5][0-9]{4}|6[0-4][0-9]{3}|65[0-4][0-9]{2}|655[0-2][0-9]|6553[0-5]))?(/[A-Za-z0-9._~/-]*)?)?$')"
                    type: "object"
                    x-kubernetes-validations:
                    - message: "tls needs a url that starts with https://"
                      rule: "!has(self.tls) || self.url.startsWith('https://')"
                    - message: "oauth needs a secret, with clientId and clientSecret"
                      rule: "!has(self.oauth) || has(self.secret)"
                  schemas:
                    default: []
                    description: "The record names to keep, with or without their\
                      \ namespace. Default: all. A record of another schema is ignored."
                    items:
                      maxLength: 256
                      type: "string"
                    maxItems: 64
                    type: "array"
                    x-kubernetes-validations:
                    - message: "each must be a record's name, with no comma"
                      rule: "self.all(s, s.matches('^[^,[:space:]]([^,[:cntrl:]]*[^,[:space:]])?$'))"
                  topic:
                    description: "The topic's name. Required. The store waits until\
                      \ it exists, and writes to it only with `http.writes`."
                    maxLength: 249
                    minLength: 1
                    type: "string"
                    x-kubernetes-validations:
                    - message: "a topic's name has only letters, digits, '.', '_'\
                        \ and '-'"
                      rule: "self.matches('^[A-Za-z0-9._-]*$') && self != '.' && self\
                        \ != '..'"
                  transform:
                    default: ""
                    description: "CEL over the same, whose result is served. Default:\
                      \ none, so the value is."
                    maxLength: 4096
                    type: "string"
                  ttl:
                    description: "An entry is absent from this long after its record's\
                      \ timestamp, such as `90s`, `24h` or `30d`. Default: entries\
                      \ never expire."
                    maxLength: 9
                    type: "string"
                    x-kubernetes-validations:
                    - message: "must be a whole number and one unit (s, m, h or d),\
                        \ such as 90s, 24h or 30d"
                      rule: "size(self) == 0 || self.matches('^[1-9][0-9]{0,7}[smhd]$')"
                  valueFormat:
                    default: "auto"
                    description: "Default `auto`: values are served unaltered, as\
                      \ JSON, text or bytes. With `json`, `string`, `bytes`, `int32`,\
                      \ `int64`, `double`, `registry`, `avro` or `protobuf`, one that\
                      \ does not fit is a bad record."
                    enum:
                    - "auto"
                    - "avro"
                    - "bytes"
                    - "double"
                    - "int32"
                    - "int64"
                    - "json"
                    - "protobuf"
                    - "registry"
                    - "string"
                    type: "string"
                  valueSchema:
                    description: "The text of the values' schema, for the formats\
                      \ `avro` and `protobuf`. With `registry`, an Avro schema in\
                      \ which every version of a record is served. Default: none."
                    maxLength: 32768
                    type: "string"
                required:
                - "topic"
                type: "object"
                x-kubernetes-validations:
                - message: "the format registry needs schemaRegistry.url"
                  rule: "(self.keyFormat != 'registry' && self.valueFormat != 'registry')\
                    \ || size(self.schemaRegistry.url) > 0"
                - message: "schemas needs valueFormat registry, as other records have\
                    \ no schema"
                  rule: "size(self.schemas) == 0 || self.valueFormat == 'registry'"
                - message: "deadLetterTopic must not be the source topic"
                  rule: "self.deadLetterTopic != self.topic"
                - message: "the formats avro and protobuf need valueSchema, because\
                    \ such records name no schema"
                  rule: "(self.valueFormat != 'avro' && self.valueFormat != 'protobuf')\
                    \ || (has(self.valueSchema) && size(self.valueSchema.trim()) >\
                    \ 0)"
                - message: "valueSchema needs valueFormat avro, protobuf or registry"
                  rule: "!has(self.valueSchema) || size(self.valueSchema) == 0 ||\
                    \ self.valueFormat in ['avro', 'protobuf', 'registry']"
                - message: "envelope needs values that are JSON or have a schema;\
                    \ leave valueFormat out, or set it to registry"
                  rule: "!has(self.envelope) || self.envelope == 'None' || !(self.valueFormat\
                    \ in ['string', 'bytes', 'int32', 'int64', 'double'])"
              storage:
                default:
                  type: "Memory"
                  prefix: "cachestore"
                description: "Where the pods keep what they serve. Default: in their\
                  \ memory."
                properties:
                  prefix:
                    default: "cachestore"
                    description: "The start of every Redis key that the store uses.\
                      \ Default `cachestore`. Stores may share one."
                    maxLength: 128
                    minLength: 1
                    type: "string"
                    x-kubernetes-validations:
                    - message: "must be printable ASCII, with no space"
                      rule: "self.matches('^[!-~]*$')"
                  secret:
                    description: "A Secret with any of `url`, `username` and `password`.\
                      \ Default: no credentials."
                    maxLength: 253
                    minLength: 1
                    type: "string"
                    x-kubernetes-validations:
                    - message: "must be the name of a Secret in this namespace"
                      rule: "self.matches('^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$')"
                  size:
                    anyOf:
                    - type: "integer"
                    - type: "string"
                    description: "For `Disk`: the size of each pod's volume claim,\
                      \ such as `10Gi`. Default: an emptyDir, which a pod loses when\
                      \ it is replaced. After a change, each pod in turn loads onto\
                      \ a new claim."
                    maxLength: 32
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - message: "must be a size, such as 10Gi"
                      rule: "string(self).matches('^[0-9]{1,15}([.][0-9]{1,9})?([mkMGT]|[KMGT]i)?$')"
                    - message: "must be at least 64Mi"
                      rule: "!isQuantity(string(self)) || quantity(string(self)).compareTo(quantity('64Mi'))\
                        \ >= 0"
                  storageClassName:
                    description: "The StorageClass of the claims. Default: the cluster's\
                      \ default class."
                    maxLength: 253
                    minLength: 1
                    type: "string"
                    x-kubernetes-validations:
                    - message: "must be the name of a StorageClass"
                      rule: "self.matches('^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$')"
                  tls:
                    description: "For a `rediss` URL. Default: the JVM's public authorities,\
                      \ and no client certificate."
                    properties:
                      caSecret:
                        description: "A Secret whose `*.crt` entries are all trusted,\
                          \ such as Strimzi's `CLUSTER-cluster-ca-cert`. Default:\
                          \ the JVM's public authorities."
                        maxLength: 253
                        minLength: 1
                        type: "string"
                        x-kubernetes-validations:
                        - message: "must be the name of a Secret in this namespace"
                          rule: "self.matches('^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$')"
                      clientSecret:
                        description: "A Secret with `user.crt` and `user.key`, or\
                          \ `tls.crt` and `tls.key`, for mutual TLS. Default: no client\
                          \ certificate."
                        maxLength: 253
                        minLength: 1
                        type: "string"
                        x-kubernetes-validations:
                        - message: "must be the name of a Secret in this namespace"
                          rule: "self.matches('^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$')"
                    type: "object"
                  type:
                    default: "Memory"
                    description: "Default `Memory`. With `Disk` the data may be larger\
                      \ than memory, and a restart resumes. With `Redis` the pods\
                      \ hold no data and a restart resumes, but each read asks Redis.\
                      \ A change restarts the pods one at a time."
                    enum:
                    - "Disk"
                    - "Memory"
                    - "Redis"
                    type: "string"
                  url:
                    description: "One Redis server, not a cluster. Default: the Secret's\
                      \ `url` entry."
                    maxLength: 1024
                    type: "string"
                    x-kubernetes-validations:
                    - message: "must be such as redis://host:6379/0, or rediss://\
                        \ for TLS, with no credentials in it"
                      rule: "self.matches('^rediss?://([A-Za-z0-9._-]+|\\\\[[0-9A-Fa-f:.]+\\\
                        \\])(:([1-9][0-9]{0,3}|[1-5][0-9]{4}|6[0-4][0-9]{3}|65[0-4][0-9]{2}|655[0-2][0-9]|6553[0-5]))?(/[0-9]{0,5})?$')"
                type: "object"
                x-kubernetes-validations:
                - message: "type Redis needs a url, or a secret that has one"
                  rule: "self.type != 'Redis' || has(self.url) || has(self.secret)"
                - message: "url, secret and tls need type Redis"
                  rule: "self.type == 'Redis' || !(has(self.url) || has(self.secret)\
                    \ || has(self.tls))"
                - message: "tls needs a url that starts with rediss://"
                  rule: "!has(self.tls) || !has(self.url) || self.url.startsWith('rediss://')"
                - message: "size needs type Disk"
                  rule: "self.type == 'Disk' || !has(self.size)"
                - message: "storageClassName needs a size, without which the pods\
                    \ have no volume claims"
                  rule: "has(self.size) || !has(self.storageClassName)"
              writers:
                default: 0
                description: "How many pods ingest the source, counted from the first.\
                  \ Default 0, which means all. With 1, no new value arrives while\
                  \ that pod is down."
                maximum: 256.0
                minimum: 0.0
                type: "integer"
            required:
            - "kafka"
            - "source"
            type: "object"
            x-kubernetes-validations:
            - message: "changelog.topic must not be the source topic, because the\
                \ store writes to it; leave it out to get a name of its own"
              rule: "self.changelog.topic != self.source.topic"
            - message: "source.deadLetterTopic must not be the changelog"
              rule: "size(self.changelog.topic) == 0 || self.changelog.topic != self.source.deadLetterTopic"
            - message: "this edit builds a new version beside the old one, so it needs\
                \ a new changelog.topic; or leave that out to get a name of its own"
              rule: "size(self.changelog.topic) == 0 || self.changelog.topic != oldSelf.changelog.topic\
                \ || (self.source.topic == oldSelf.source.topic && (has(self.changelog.enabled)\
                \ ? self.changelog.enabled : true) == (has(oldSelf.changelog.enabled)\
                \ ? oldSelf.changelog.enabled : true) && self.source.keyFormat ==\
                \ oldSelf.source.keyFormat && self.source.valueFormat == oldSelf.source.valueFormat\
                \ && (has(self.source.valueSchema) ? self.source.valueSchema.trim()\
                \ : '') == (has(oldSelf.source.valueSchema) ? oldSelf.source.valueSchema.trim()\
                \ : '') && (has(self.source.envelope) ? self.source.envelope : 'None')\
                \ == (has(oldSelf.source.envelope) ? oldSelf.source.envelope : 'None')\
                \ && (has(self.source.key) ? self.source.key.trim() : '') == (has(oldSelf.source.key)\
                \ ? oldSelf.source.key.trim() : '') && sets.equivalent(self.source.schemas,\
                \ oldSelf.source.schemas) && self.source.filter.trim() == oldSelf.source.filter.trim()\
                \ && self.source.transform.trim() == oldSelf.source.transform.trim()\
                \ && (has(self.source.ttl) ? self.source.ttl : '') == (has(oldSelf.source.ttl)\
                \ ? oldSelf.source.ttl : '') && (has(self.source.schemaRegistry.type)\
                \ ? self.source.schemaRegistry.type : 'Confluent') == (has(oldSelf.source.schemaRegistry.type)\
                \ ? oldSelf.source.schemaRegistry.type : 'Confluent') && self.changelog.partitions\
                \ == oldSelf.changelog.partitions && self.rebuild == oldSelf.rebuild)"
            - message: "http.writes cannot be used with source.envelope, source.key,\
                \ keyFormat json or schemaRegistry.type Apicurio, because a write\
                \ could not be turned back into the topic's record"
              rule: "!self.http.writes || ((!has(self.source.envelope) || self.source.envelope\
                \ == 'None') && (!has(self.source.key) || size(self.source.key) ==\
                \ 0) && self.source.keyFormat != 'json' && (!has(self.source.schemaRegistry.type)\
                \ || self.source.schemaRegistry.type == 'Confluent'))"
            - message: "source.deadLetterTopic cannot be used with changelog.enabled\
                \ false, because such a store writes nothing to Kafka"
              rule: "!has(self.changelog.enabled) || self.changelog.enabled || size(self.source.deadLetterTopic)\
                \ == 0"
            - message: "storage.type Redis cannot be used with changelog.enabled false,\
                \ because each pod then holds every key itself"
              rule: "!has(self.changelog.enabled) || self.changelog.enabled || self.storage.type\
                \ != 'Redis'"
            - message: "writers cannot be used with changelog.enabled false, because\
                \ every pod then reads the source"
              rule: "!has(self.changelog.enabled) || self.changelog.enabled || self.writers\
                \ == 0"
            - message: "kafka.producerProperties and kafka.changelogProperties are\
                \ for a changelog; with changelog.enabled false, use kafka.consumerProperties"
              rule: "!has(self.changelog.enabled) || self.changelog.enabled || ((!has(self.kafka.producerProperties)\
                \ || size(self.kafka.producerProperties) == 0) && (!has(self.kafka.changelogProperties)\
                \ || size(self.kafka.changelogProperties) == 0))"
            - message: "indexes cannot be used with storage.type Redis; use Memory\
                \ or Disk"
              rule: "!has(self.indexes) || size(self.indexes) == 0 || self.storage.type\
                \ != 'Redis'"
            - message: "storage.type Disk needs pod.resources.limits.memory of at\
                \ least 384Mi"
              rule: "self.storage.type != 'Disk' || !has(self.pod.resources) || !has(self.pod.resources.limits)\
                \ || !has(self.pod.resources.limits.memory) || !isQuantity(string(self.pod.resources.limits.memory))\
                \ || quantity(string(self.pod.resources.limits.memory)).compareTo(quantity('384Mi'))\
                \ >= 0"
            - message: "indexes need values that are served as JSON; leave source.valueFormat\
                \ out, or set it to json"
              rule: "!has(self.indexes) || size(self.indexes) == 0 || size(self.source.transform)\
                \ > 0 || !(self.source.valueFormat in ['string', 'bytes', 'int32',\
                \ 'int64', 'double'])"
          status:
            default:
              observedGeneration: -1
              versions: []
              replicas: 0
              readyReplicas: 0
              conditions: []
            description: "What the operator last saw."
            properties:
              changelogTopic:
                description: "The changelog topic of that version, if it has one."
                type: "string"
              conditions:
                description: "Ready, with Reconciling or Stalled while it is False;\
                  \ and ChangelogReady, CaughtUp, RecordsValid and MonitoringReady.\
                  \ With no changelog, also SourceCompacted."
                items:
                  properties:
                    lastTransitionTime:
                      description: "When the status last changed."
                      type: "string"
                    message:
                      description: "The cause, and what to do about it."
                      type: "string"
                    observedGeneration:
                      description: "The generation of the spec that this is about."
                      type: "integer"
                    reason:
                      description: "Why, in one word."
                      type: "string"
                    status:
                      description: "True, False or Unknown."
                      type: "string"
                    type:
                      description: "Which aspect."
                      type: "string"
                  required:
                  - "lastTransitionTime"
                  - "message"
                  - "reason"
                  - "status"
                  - "type"
                  type: "object"
                type: "array"
                x-kubernetes-list-map-keys:
                - "type"
                x-kubernetes-list-type: "map"
              endpoint:
                description: "The URL of the store's Service."
                type: "string"
              nextVersion:
                description: "The version that is being built to replace it, if one\
                  \ is."
                type: "string"
              observedGeneration:
                description: "The generation of the spec that this status is about;\
                  \ -1 until the operator has seen the store."
                type: "integer"
              readyReplicas:
                description: "How many of them are ready."
                maximum: 2.147483647E9
                minimum: 0.0
                type: "integer"
              replicas:
                description: "How many pods the serving version has."
                maximum: 2.147483647E9
                minimum: 0.0
                type: "integer"
              selector:
                description: "Selects them, for autoscalers."
                type: "string"
              version:
                description: "The version that is serving: a hash of the settings\
                  \ that shape the data."
                type: "string"
              versions:
                description: "The version that is serving, and any other that is being\
                  \ built or removed."
                items:
                  properties:
                    changelogTopic:
                      description: "Its changelog topic; empty if it has none."
                      type: "string"
                    changelogTopicId:
                      description: "Kafka's id of that topic, once it is open. A topic\
                        \ with another id is not taken for it. With no changelog,\
                        \ an id that the operator gives."
                      type: "string"
                    name:
                      description: "A hash of the settings that shape its data."
                      type: "string"
                    phase:
                      description: "`Serving`, `Building` or `Retiring`."
                      enum:
                      - "Building"
                      - "Retiring"
                      - "Serving"
                      type: "string"
                    sourceTopicId:
                      description: "Kafka's id of the source topic that it is built\
                        \ from."
                      type: "string"
                    spec:
                      description: "The spec when it last asked for this version,\
                        \ as JSON. The version goes on running by it."
                      type: "string"
                  required:
                  - "changelogTopic"
                  - "name"
                  - "phase"
                  - "spec"
                  type: "object"
                maxItems: 2
                type: "array"
            type: "object"
        required:
        - "spec"
        type: "object"
        x-kubernetes-validations:
        - message: "the name must start with a letter and have only lower-case letters,\
            \ digits and '-', because a Service takes it"
          rule: "self.metadata.name.matches('^[a-z]([-a-z0-9]*[a-z0-9])?$')"
        - message: "the name must be at most 46 characters, to leave room for the\
            \ version in its StatefulSet's name"
          rule: "size(self.metadata.name) <= 46"
    served: true
    storage: true
    subresources:
      scale:
        labelSelectorPath: ".status.selector"
        specReplicasPath: ".spec.replicas"
        statusReplicasPath: ".status.replicas"
      status: {}

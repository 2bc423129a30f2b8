# `kubectl get cs,cm,svc,sts -o yaml` under the operator of release 1044f0d: a store of three pods, while an edit is building.
apiVersion: v1
items:
- apiVersion: cachestore.dev/v1alpha1
  kind: CacheStore
  metadata:
    annotations:
      kubectl.kubernetes.io/last-applied-configuration: |
        {"apiVersion":"cachestore.dev/v1alpha1","kind":"CacheStore","metadata":{"annotations":{},"name":"customers","namespace":"default"},"spec":{"kafka":{"bootstrapServers":"kafka.kafka.svc:9092"},"source":{"topic":"customers"}}}
    creationTimestamp: "2026-12-21T06:11:43Z"
    generation: 3
    name: customers
    namespace: default
    resourceVersion: "615"
    uid: 8a2d24a5-d4dd-449b-81f2-7a25017831b1
  spec:
    allowIncompleteSource: false
    changelog:
      config: {}
      deletionPolicy: Retain
      partitions: 6
      topic: ""
    copies: 2
    http:
      cacheMaxAgeSeconds: 0
      keyField: ""
      paths: []
      writes: false
    kafka:
      bootstrapServers: kafka.kafka.svc:9092
    monitoring:
      enabled: true
      labels: {}
      maxLagRecords: 10000
      maxStalenessSeconds: 60
    pod:
      annotations: {}
      env: []
      imagePullSecrets: []
      jvmOptions: -XX:TieredStopAtLevel=1
      labels: {}
      nodeSelector: {}
      tolerations: []
      topologySpreadConstraints: []
    rebuild: once
    replicas: 3
    source:
      deadLetterTopic: ""
      filter: value.plan != "none"
      keyFormat: string
      onInvalid: Skip
      schemaRegistry:
        url: ""
      schemas: []
      topic: customers
      transform: '{"name": value.name}'
      valueFormat: auto
    storage:
      prefix: cachestore
      type: Memory
    writers: 0
  status:
    changelogTopic: cachestore.default.customers.f0ce0
    conditions:
    - lastTransitionTime: "2026-12-21T06:13:01Z"
      message: Version a2b15 is to replace f0ce0. Pod customers-a2b15-0 is starting.
      observedGeneration: 3
      reason: Building
      status: "False"
      type: Ready
    - lastTransitionTime: "2026-12-21T06:13:01Z"
      message: Version a2b15 is to replace f0ce0. Pod customers-a2b15-0 is starting.
      observedGeneration: 3
      reason: Building
      status: "True"
      type: Reconciling
    - lastTransitionTime: "2026-12-21T06:11:46Z"
      message: Topic cachestore.default.customers.a2b15 has 6 partitions, and a replication
        factor of 1.
      observedGeneration: 3
      reason: Claimed
      status: "True"
      type: ChangelogReady
    - lastTransitionTime: "2026-12-21T06:11:53Z"
      message: Every pod is within 10000 records and 60 seconds of the source.
      observedGeneration: 3
      reason: WithinLimits
      status: "True"
      type: CaughtUp
    - lastTransitionTime: "2026-12-21T06:11:46Z"
      message: The cluster has no PodMonitor and PrometheusRule kinds, so there are
        no alerts. Install the Prometheus Operator, or set spec.monitoring.enabled
        to false.
      observedGeneration: 3
      reason: PrometheusMissing
      status: "False"
      type: MonitoringReady
    endpoint: http://customers.default.svc:8080
    nextVersion: a2b15
    observedGeneration: 3
    readyReplicas: 3
    replicas: 3
    selector: cachestore.dev/store=customers,cachestore.dev/version=f0ce0
    version: f0ce0
    versions:
    - changelogTopic: cachestore.default.customers.f0ce0
      changelogTopicId: Rcy0BSv3TiGLD0gA8y82ew
      name: f0ce0
      phase: Serving
      sourceTopicId: WhUzfwsRRsKAAOszUKBghQ
      spec: '{"kafka":{"bootstrapServers":"kafka.kafka.svc:9092","consumerProperties":{},"producerProperties":{},"changelogProperties":{}},"source":{"topic":"customers","keyFormat":"string","valueFormat":"auto","schemaRegistry":{"url":""},"schemas":[],"filter":"","transform":"","onInvalid":"Skip","deadLetterTopic":""},"changelog":{"topic":"","partitions":12,"config":{}},"storage":{"type":"Memory","prefix":"cachestore"},"rebuild":"","pod":{"imagePullSecrets":[],"env":[],"labels":{},"annotations":{},"nodeSelector":{},"tolerations":[],"topologySpreadConstraints":[]}}'
    - changelogTopic: cachestore.default.customers.a2b15
      changelogTopicId: hMYEQL1KTjyaDQ3hOkEh_Q
      name: a2b15
      phase: Building
      sourceTopicId: WhUzfwsRRsKAAOszUKBghQ
      spec: '{"kafka":{"bootstrapServers":"kafka.kafka.svc:9092","consumerProperties":{},"producerProperties":{},"changelogProperties":{}},"source":{"topic":"customers","keyFormat":"string","valueFormat":"auto","schemaRegistry":{"url":""},"schemas":[],"filter":"value.plan
        != \"none\"","transform":"{\"name\": value.name}","onInvalid":"Skip","deadLetterTopic":""},"changelog":{"topic":"","partitions":6,"config":{}},"storage":{"type":"Memory","prefix":"cachestore"},"rebuild":"once","pod":{"imagePullSecrets":[],"jvmOptions":"-XX:TieredStopAtLevel=1","env":[],"labels":{},"annotations":{},"nodeSelector":{},"tolerations":[],"topologySpreadConstraints":[]}}'
- apiVersion: v1
  data:
    placement.json: '{"format":1,"changelogId":"hMYEQL1KTjyaDQ3hOkEh_Q","pods":[{"name":"customers-a2b15-0","hosts":["customers-a2b15-0.customers-a2b15.default.svc"],"port":8080,"writer":true},{"name":"customers-a2b15-1","hosts":["customers-a2b15-1.customers-a2b15.default.svc"],"port":8080,"writer":true},{"name":"customers-a2b15-2","hosts":["customers-a2b15-2.customers-a2b15.default.svc"],"port":8080,"writer":true}],"partitions":[{"holders":[0,1],"leaving":[]},{"holders":[1,2],"leaving":[]},{"holders":[2,0],"leaving":[]},{"holders":[0,1],"leaving":[]},{"holders":[1,2],"leaving":[]},{"holders":[2,0],"leaving":[]}]}'
  kind: ConfigMap
  metadata:
    annotations:
      cachestore.dev/applied: 98194db071d30c24
      cachestore.dev/revision: 3e0b4e26-fd92
      cachestore.dev/version-status: '{"name":"a2b15","phase":"Building","changelogTopic":"cachestore.default.customers.a2b15","changelogTopicId":"hMYEQL1KTjyaDQ3hOkEh_Q","sourceTopicId":"WhUzfwsRRsKAAOszUKBghQ","spec":"{\"kafka\":{\"bootstrapServers\":\"kafka.kafka.svc:9092\",\"consumerProperties\":{},\"producerProperties\":{},\"changelogProperties\":{}},\"source\":{\"topic\":\"customers\",\"keyFormat\":\"string\",\"valueFormat\":\"auto\",\"schemaRegistry\":{\"url\":\"\"},\"schemas\":[],\"filter\":\"value.plan
        != \\\"none\\\"\",\"transform\":\"{\\\"name\\\": value.name}\",\"onInvalid\":\"Skip\",\"deadLetterTopic\":\"\"},\"changelog\":{\"topic\":\"\",\"partitions\":6,\"config\":{}},\"storage\":{\"type\":\"Memory\",\"prefix\":\"cachestore\"},\"rebuild\":\"once\",\"pod\":{\"imagePullSecrets\":[],\"jvmOptions\":\"-XX:TieredStopAtLevel=1\",\"env\":[],\"labels\":{},\"annotations\":{},\"nodeSelector\":{},\"tolerations\":[],\"topologySpreadConstraints\":[]}}"}'
    creationTimestamp: "2026-12-21T06:13:00Z"
    labels:
      app.kubernetes.io/managed-by: cachestore-operator
      app.kubernetes.io/name: cachestore
      cachestore.dev/store: customers
      cachestore.dev/version: a2b15
    name: customers-a2b15
    namespace: default
    ownerReferences:
    - apiVersion: cachestore.dev/v1alpha1
      controller: true
      kind: CacheStore
      name: customers
      uid: 8a2d24a5-d4dd-449b-81f2-7a25017831b1
    resourceVersion: "579"
    uid: 47699558-7f74-4878-8e74-89854f936eca
- apiVersion: v1
  data:
    placement.json: '{"format":1,"changelogId":"Rcy0BSv3TiGLD0gA8y82ew","pods":[{"name":"customers-f0ce0-0","hosts":["10.244.0.5","customers-f0ce0-0.customers-f0ce0.default.svc"],"port":8080,"writer":true},{"name":"customers-f0ce0-1","hosts":["10.244.0.6","customers-f0ce0-1.customers-f0ce0.default.svc"],"port":8080,"writer":true},{"name":"customers-f0ce0-2","hosts":["10.244.0.7","customers-f0ce0-2.customers-f0ce0.default.svc"],"port":8080,"writer":true}],"partitions":[{"holders":[2,1],"leaving":[]},{"holders":[2,0],"leaving":[]},{"holders":[2,1],"leaving":[]},{"holders":[0,2],"leaving":[]},{"holders":[1,2],"leaving":[]},{"holders":[2,0],"leaving":[]},{"holders":[1,2],"leaving":[]},{"holders":[0,2],"leaving":[]},{"holders":[0,1],"leaving":[]},{"holders":[1,0],"leaving":[]},{"holders":[0,1],"leaving":[]},{"holders":[1,0],"leaving":[]}]}'
  kind: ConfigMap
  metadata:
    annotations:
      cachestore.dev/applied: 702f7a0eb9da807e
      cachestore.dev/revision: be42fe25-c0aa
      cachestore.dev/version-status: '{"name":"f0ce0","phase":"Serving","changelogTopic":"cachestore.default.customers.f0ce0","changelogTopicId":"Rcy0BSv3TiGLD0gA8y82ew","sourceTopicId":"WhUzfwsRRsKAAOszUKBghQ","spec":"{\"kafka\":{\"bootstrapServers\":\"kafka.kafka.svc:9092\",\"consumerProperties\":{},\"producerProperties\":{},\"changelogProperties\":{}},\"source\":{\"topic\":\"customers\",\"keyFormat\":\"string\",\"valueFormat\":\"auto\",\"schemaRegistry\":{\"url\":\"\"},\"schemas\":[],\"filter\":\"\",\"transform\":\"\",\"onInvalid\":\"Skip\",\"deadLetterTopic\":\"\"},\"changelog\":{\"topic\":\"\",\"partitions\":12,\"config\":{}},\"storage\":{\"type\":\"Memory\",\"prefix\":\"cachestore\"},\"rebuild\":\"\",\"pod\":{\"imagePullSecrets\":[],\"env\":[],\"labels\":{},\"annotations\":{},\"nodeSelector\":{},\"tolerations\":[],\"topologySpreadConstraints\":[]}}"}'
    creationTimestamp: "2026-12-21T06:11:45Z"
    labels:
      app.kubernetes.io/managed-by: cachestore-operator
      app.kubernetes.io/name: cachestore
      cachestore.dev/store: customers
      cachestore.dev/version: f0ce0
    name: customers-f0ce0
    namespace: default
    ownerReferences:
    - apiVersion: cachestore.dev/v1alpha1
      controller: true
      kind: CacheStore
      name: customers
      uid: 8a2d24a5-d4dd-449b-81f2-7a25017831b1
    resourceVersion: "545"
    uid: b0e1b693-b1ed-49a9-9255-9185e370b41f
- apiVersion: v1
  kind: Service
  metadata:
    annotations:
      cachestore.dev/applied: b2b9b39be781cefc
    creationTimestamp: "2026-12-21T06:11:45Z"
    labels:
      app.kubernetes.io/managed-by: cachestore-operator
      app.kubernetes.io/name: cachestore
      cachestore.dev/store: customers
    name: customers
    namespace: default
    ownerReferences:
    - apiVersion: cachestore.dev/v1alpha1
      controller: true
      kind: CacheStore
      name: customers
      uid: 8a2d24a5-d4dd-449b-81f2-7a25017831b1
    resourceVersion: "393"
    uid: 0563a34a-6cc7-4adb-b46e-c69436623003
  spec:
    clusterIP: 10.96.38.99
    clusterIPs:
    - 10.96.38.99
    internalTrafficPolicy: Cluster
    ipFamilies:
    - IPv4
    ipFamilyPolicy: SingleStack
    ports:
    - name: http
      port: 8080
      protocol: TCP
      targetPort: http
    selector:
      cachestore.dev/store: customers
      cachestore.dev/version: f0ce0
    sessionAffinity: None
    type: ClusterIP
  status:
    loadBalancer: {}
- apiVersion: v1
  kind: Service
  metadata:
    annotations:
      cachestore.dev/applied: 3825831617c45fb1
    creationTimestamp: "2026-12-21T06:13:00Z"
    labels:
      app.kubernetes.io/managed-by: cachestore-operator
      app.kubernetes.io/name: cachestore
      cachestore.dev/store: customers
      cachestore.dev/version: a2b15
    name: customers-a2b15
    namespace: default
    ownerReferences:
    - apiVersion: cachestore.dev/v1alpha1
      controller: true
      kind: CacheStore
      name: customers
      uid: 8a2d24a5-d4dd-449b-81f2-7a25017831b1
    resourceVersion: "581"
    uid: 4857e586-e2ac-400b-a35f-2ec5ae3413cd
  spec:
    clusterIP: None
    clusterIPs:
    - None
    internalTrafficPolicy: Cluster
    ipFamilies:
    - IPv4
    ipFamilyPolicy: SingleStack
    ports:
    - name: http
      port: 8080
      protocol: TCP
      targetPort: http
    publishNotReadyAddresses: true
    selector:
      cachestore.dev/store: customers
      cachestore.dev/version: a2b15
    sessionAffinity: None
    type: ClusterIP
  status:
    loadBalancer: {}
- apiVersion: v1
  kind: Service
  metadata:
    annotations:
      cachestore.dev/applied: ccb6784983d83e0a
    creationTimestamp: "2026-12-21T06:11:45Z"
    labels:
      app.kubernetes.io/managed-by: cachestore-operator
      app.kubernetes.io/name: cachestore
      cachestore.dev/store: customers
      cachestore.dev/version: f0ce0
    name: customers-f0ce0
    namespace: default
    ownerReferences:
    - apiVersion: cachestore.dev/v1alpha1
      controller: true
      kind: CacheStore
      name: customers
      uid: 8a2d24a5-d4dd-449b-81f2-7a25017831b1
    resourceVersion: "368"
    uid: 86ed13b3-11c5-4160-b016-62dc5dc221c5
  spec:
    clusterIP: None
    clusterIPs:
    - None
    internalTrafficPolicy: Cluster
    ipFamilies:
    - IPv4
    ipFamilyPolicy: SingleStack
    ports:
    - name: http
      port: 8080
      protocol: TCP
      targetPort: http
    publishNotReadyAddresses: true
    selector:
      cachestore.dev/store: customers
      cachestore.dev/version: f0ce0
    sessionAffinity: None
    type: ClusterIP
  status:
    loadBalancer: {}
- apiVersion: apps/v1
  kind: StatefulSet
  metadata:
    annotations:
      cachestore.dev/applied: f8620d41e3da7e5f
    creationTimestamp: "2026-12-21T06:13:00Z"
    generation: 1
    labels:
      app.kubernetes.io/managed-by: cachestore-operator
      app.kubernetes.io/name: cachestore
      cachestore.dev/store: customers
      cachestore.dev/version: a2b15
    name: customers-a2b15
    namespace: default
    ownerReferences:
    - apiVersion: cachestore.dev/v1alpha1
      controller: true
      kind: CacheStore
      name: customers
      uid: 8a2d24a5-d4dd-449b-81f2-7a25017831b1
    resourceVersion: "605"
    uid: b0a69197-07dc-492e-b993-0307c049428f
  spec:
    persistentVolumeClaimRetentionPolicy:
      whenDeleted: Retain
      whenScaled: Retain
    podManagementPolicy: Parallel
    replicas: 3
    revisionHistoryLimit: 10
    selector:
      matchLabels:
        cachestore.dev/store: customers
        cachestore.dev/version: a2b15
    serviceName: customers-a2b15
    template:
      metadata:
        labels:
          app.kubernetes.io/managed-by: cachestore-operator
          app.kubernetes.io/name: cachestore
          cachestore.dev/store: customers
          cachestore.dev/version: a2b15
      spec:
        affinity:
          podAntiAffinity:
            preferredDuringSchedulingIgnoredDuringExecution:
            - podAffinityTerm:
                labelSelector:
                  matchLabels:
                    cachestore.dev/store: customers
                    cachestore.dev/version: a2b15
                topologyKey: kubernetes.io/hostname
              weight: 100
        automountServiceAccountToken: false
        containers:
        - env:
          - name: POD_NAME
            valueFrom:
              fieldRef:
                apiVersion: v1
                fieldPath: metadata.name
          - name: POD_NAMESPACE
            valueFrom:
              fieldRef:
                apiVersion: v1
                fieldPath: metadata.namespace
          - name: CHANGELOG_TOPIC
            value: cachestore.default.customers.a2b15
          - name: FILTER
            value: value.plan != "none"
          - name: HTTP_CACHE_MAX_AGE_SECONDS
            value: "0"
          - name: HTTP_DRAIN_SECONDS
            value: "5"
          - name: HTTP_WRITES
            value: "false"
          - name: JDK_JAVA_OPTIONS
            value: -Xms325m -Xmx325m -XX:+UseG1GC -XX:MaxNewSize=48m -XX:-G1UseAdaptiveIHOP
              -XX:InitiatingHeapOccupancyPercent=75 -XX:TieredStopAtLevel=1
          - name: KAFKA_BROKERS
            value: kafka.kafka.svc:9092
          - name: KEY_FORMAT
            value: string
          - name: ON_INVALID
            value: Skip
          - name: PLACEMENT_FILE
            value: /etc/cachestore/placement.json
          - name: SOURCE_TOPIC
            value: customers
          - name: STORE_ID
            value: customers
          - name: TRANSFORM
            value: '{"name": value.name}'
          - name: VALUE_FORMAT
            value: auto
          - name: WAIT_FOR_REPLICAS
            value: "true"
          image: cachestore.local/store-runtime:0.1.0
          imagePullPolicy: IfNotPresent
          livenessProbe:
            failureThreshold: 4
            httpGet:
              path: /healthz
              port: admin
              scheme: HTTP
            periodSeconds: 5
            successThreshold: 1
            timeoutSeconds: 5
          name: store
          ports:
          - containerPort: 8080
            name: http
            protocol: TCP
          - containerPort: 9090
            name: admin
            protocol: TCP
          readinessProbe:
            failureThreshold: 3
            httpGet:
              path: /readyz
              port: admin
              scheme: HTTP
            periodSeconds: 2
            successThreshold: 1
            timeoutSeconds: 5
          resources:
            limits:
              memory: 512Mi
            requests:
              cpu: 100m
              memory: 512Mi
          securityContext:
            allowPrivilegeEscalation: false
            capabilities:
              drop:
              - ALL
            readOnlyRootFilesystem: true
          startupProbe:
            failureThreshold: 180
            httpGet:
              path: /healthz
              port: admin
              scheme: HTTP
            periodSeconds: 1
            successThreshold: 1
            timeoutSeconds: 5
          terminationMessagePath: /dev/termination-log
          terminationMessagePolicy: FallbackToLogsOnError
          volumeMounts:
          - mountPath: /etc/cachestore
            name: placement
          - mountPath: /tmp
            name: tmp
        dnsPolicy: ClusterFirst
        enableServiceLinks: false
        restartPolicy: Always
        schedulerName: default-scheduler
        securityContext:
          runAsNonRoot: true
          runAsUser: 65532
          seccompProfile:
            type: RuntimeDefault
        terminationGracePeriodSeconds: 30
        volumes:
        - configMap:
            defaultMode: 420
            name: customers-a2b15
          name: placement
        - emptyDir: {}
          name: tmp
    updateStrategy:
      type: OnDelete
  status:
    availableReplicas: 0
    collisionCount: 0
    currentReplicas: 3
    currentRevision: customers-a2b15-557b8cc555
    observedGeneration: 1
    replicas: 3
    updateRevision: customers-a2b15-557b8cc555
    updatedReplicas: 3
- apiVersion: apps/v1
  kind: StatefulSet
  metadata:
    annotations:
      cachestore.dev/applied: 7efb323ec84c7626
    creationTimestamp: "2026-12-21T06:11:45Z"
    generation: 2
    labels:
      app.kubernetes.io/managed-by: cachestore-operator
      app.kubernetes.io/name: cachestore
      cachestore.dev/store: customers
      cachestore.dev/version: f0ce0
    name: customers-f0ce0
    namespace: default
    ownerReferences:
    - apiVersion: cachestore.dev/v1alpha1
      controller: true
      kind: CacheStore
      name: customers
      uid: 8a2d24a5-d4dd-449b-81f2-7a25017831b1
    resourceVersion: "544"
    uid: 6b1b4c03-6b9e-46da-9be1-6091c2f36ff7
  spec:
    persistentVolumeClaimRetentionPolicy:
      whenDeleted: Retain
      whenScaled: Retain
    podManagementPolicy: Parallel
    replicas: 3
    revisionHistoryLimit: 10
    selector:
      matchLabels:
        cachestore.dev/store: customers
        cachestore.dev/version: f0ce0
    serviceName: customers-f0ce0
    template:
      metadata:
        labels:
          app.kubernetes.io/managed-by: cachestore-operator
          app.kubernetes.io/name: cachestore
          cachestore.dev/store: customers
          cachestore.dev/version: f0ce0
      spec:
        affinity:
          podAntiAffinity:
            preferredDuringSchedulingIgnoredDuringExecution:
            - podAffinityTerm:
                labelSelector:
                  matchLabels:
                    cachestore.dev/store: customers
                    cachestore.dev/version: f0ce0
                topologyKey: kubernetes.io/hostname
              weight: 100
        automountServiceAccountToken: false
        containers:
        - env:
          - name: POD_NAME
            valueFrom:
              fieldRef:
                apiVersion: v1
                fieldPath: metadata.name
          - name: POD_NAMESPACE
            valueFrom:
              fieldRef:
                apiVersion: v1
                fieldPath: metadata.namespace
          - name: CHANGELOG_TOPIC
            value: cachestore.default.customers.f0ce0
          - name: HTTP_CACHE_MAX_AGE_SECONDS
            value: "0"
          - name: HTTP_DRAIN_SECONDS
            value: "5"
          - name: HTTP_WRITES
            value: "false"
          - name: JDK_JAVA_OPTIONS
            value: -Xms325m -Xmx325m -XX:+UseG1GC -XX:MaxNewSize=48m -XX:-G1UseAdaptiveIHOP
              -XX:InitiatingHeapOccupancyPercent=75
          - name: KAFKA_BROKERS
            value: kafka.kafka.svc:9092
          - name: KEY_FORMAT
            value: string
          - name: ON_INVALID
            value: Skip
          - name: PLACEMENT_FILE
            value: /etc/cachestore/placement.json
          - name: SOURCE_TOPIC
            value: customers
          - name: STORE_ID
            value: customers
          - name: VALUE_FORMAT
            value: auto
          - name: WAIT_FOR_REPLICAS
            value: "true"
          image: cachestore.local/store-runtime:0.1.0
          imagePullPolicy: IfNotPresent
          livenessProbe:
            failureThreshold: 4
            httpGet:
              path: /healthz
              port: admin
              scheme: HTTP
            periodSeconds: 5
            successThreshold: 1
            timeoutSeconds: 5
          name: store
          ports:
          - containerPort: 8080
            name: http
            protocol: TCP
          - containerPort: 9090
            name: admin
            protocol: TCP
          readinessProbe:
            failureThreshold: 3
            httpGet:
              path: /readyz
              port: admin
              scheme: HTTP
            periodSeconds: 2
            successThreshold: 1
            timeoutSeconds: 5
          resources:
            limits:
              memory: 512Mi
            requests:
              cpu: 100m
              memory: 512Mi
          securityContext:
            allowPrivilegeEscalation: false
            capabilities:
              drop:
              - ALL
            readOnlyRootFilesystem: true
          startupProbe:
            failureThreshold: 180
            httpGet:
              path: /healthz
              port: admin
              scheme: HTTP
            periodSeconds: 1
            successThreshold: 1
            timeoutSeconds: 5
          terminationMessagePath: /dev/termination-log
          terminationMessagePolicy: FallbackToLogsOnError
          volumeMounts:
          - mountPath: /etc/cachestore
            name: placement
          - mountPath: /tmp
            name: tmp
        dnsPolicy: ClusterFirst
        enableServiceLinks: false
        restartPolicy: Always
        schedulerName: default-scheduler
        securityContext:
          runAsNonRoot: true
          runAsUser: 65532
          seccompProfile:
            type: RuntimeDefault
        terminationGracePeriodSeconds: 30
        volumes:
        - configMap:
            defaultMode: 420
            name: customers-f0ce0
          name: placement
        - emptyDir: {}
          name: tmp
    updateStrategy:
      type: OnDelete
  status:
    availableReplicas: 3
    collisionCount: 0
    currentReplicas: 3
    currentRevision: customers-f0ce0-74f8f97d5c
    observedGeneration: 2
    readyReplicas: 3
    replicas: 3
    updateRevision: customers-f0ce0-74f8f97d5c
    updatedReplicas: 3
kind: List
metadata:
  resourceVersion: ""

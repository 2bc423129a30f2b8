# The release script pushes this chart with both repositories set to where it pushed the images.

# The operator's image. An empty tag means the chart's appVersion.
image:
  repository: cachestore.local/operator
  tag: ""
  # Always, IfNotPresent or Never. Empty means Kubernetes' default.
  pullPolicy: ""

# The image of every store that does not name its own in spec.pod.image. A change restarts their pods, one at a time.
storeImage:
  repository: cachestore.local/store-runtime
  tag: ""
  pullPolicy: ""
  # For every store that has no spec.pod.imagePullSecrets, such as [{name: registry}]. Each must be in the store's namespace.
  pullSecrets: []

# Secrets to pull the operator's image with, as in a Pod.
imagePullSecrets: []

# One is the leader, and the others wait for its lease. Stores go on serving while there is none.
replicas: 2

# The namespaces whose stores are run; they must exist at install. Empty means all, through a ClusterRole. Otherwise each gets a Role.
watchNamespaces: []

# The operator's. This is enough for 200 stores. With less CPU on a busy node, a new leader can take minutes to begin.
resources:
  requests:
    cpu: 200m
    memory: 512Mi
  limits:
    memory: 512Mi

# Where the operator's pods run, as in a Pod. With no affinity they prefer different nodes.
nodeSelector: {}
tolerations: []
affinity: {}
priorityClassName: ""

# More labels and annotations for the operator's pods.
podLabels: {}
podAnnotations: {}

logging:
  # The operator's: debug, info, warn or error.
  level: info
  # text or json. It is also the format of every store that names none, so a change restarts their pods.
  format: text

# More environment variables for the operator, as in a Pod.
env: []

serviceAccount:
  # For the operator's own cloud identity, such as eks.amazonaws.com/role-arn.
  annotations: {}

# Each of these makes a ClusterRole. Null means true, unless watchNamespaces is set.
rbac:
  # Lets the operator read the nodes' zones.
  readNodes: null
  # Lets those who have the built-in role view, edit or admin read CacheStores.
  aggregateToView: null
  # Lets those who have edit or admin change CacheStores. Read "What a store's author can do" in docs/security.md first.
  aggregateToEdit: false

# Whether stores' pods leave their user and group for the cluster to assign. Null means that the operator finds out.
openShift: null

awsIdentity:
  # Where the operator may use its own AWS identity, for a store that signs in with AWS_MSK_IAM and has no keys of its own.
  # Anyone who can create a store in these namespaces can then create topics there. Empty means nowhere.
  # A * stands for any part of a namespace, or of one label of a host name.
  #   - namespaces: [shop]
  #     brokers: ["b-*.orders.abc123.c2.kafka.eu-west-1.amazonaws.com:9098"]
  allow: []

crd:
  # Turn off to manage the CRD yourself. It is never removed on uninstall, because every store would go with it.
  install: true

monitoring:
  # A PodMonitor and alerts for the operator itself. They are left out if the cluster lacks those kinds at install.
  enabled: true
  # kube-prometheus-stack ignores both unless they have its release label.
  labels: {}

dashboard:
  # A ConfigMap with the Grafana dashboard, for Grafana's sidecar to pick up.
  enabled: true
  # The label that the sidecar looks for.
  labels:
    grafana_dashboard: "1"

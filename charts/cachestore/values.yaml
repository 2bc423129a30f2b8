# No image is published. The defaults are the names that the build gives; push both images to a registry of your own,
# and set the two repositories.

# The operator's image. An empty tag means the chart's appVersion.
image:
  repository: cachestore.local/operator
  tag: ""

# The image of every store that does not name its own in spec.pod.image.
storeImage:
  repository: cachestore.local/store-runtime
  tag: ""

# Secrets to pull the operator's image with, as in a Pod. A store names its own in spec.pod.imagePullSecrets.
imagePullSecrets: []

resources:
  requests:
    cpu: 50m
    memory: 512Mi
  limits:
    memory: 512Mi

crd:
  # Turn off to manage the CRD yourself. It is never removed on uninstall, because every store would go with it.
  install: true

apiVersion: v1
kind: ServiceAccount
metadata:
  name: {{ include "cachestore.name" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "cachestore.labels" . | nindent 4 }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: {{ include "cachestore.name" . }}
  labels: {{- include "cachestore.labels" . | nindent 4 }}
rules:
  # Patched only for the finalizer.
  - apiGroups: [cachestore.dev]
    resources: [cachestores]
    verbs: [get, list, watch, patch]
  - apiGroups: [cachestore.dev]
    resources: [cachestores/status]
    verbs: [update]
  - apiGroups: [apps]
    resources: [statefulsets]
    verbs: [get, list, watch, create, patch, delete]
  # To adopt an object that an earlier store of the same name left behind, the API server asks for delete.
  - apiGroups: [""]
    resources: [services, configmaps]
    verbs: [get, list, watch, create, patch, delete]
  # Only those that a store names, in its own namespace. They are never listed.
  - apiGroups: [""]
    resources: [secrets]
    verbs: [get]
  - apiGroups: [policy]
    resources: [poddisruptionbudgets]
    verbs: [get, list, watch, create, patch, delete]
  - apiGroups: [monitoring.coreos.com]
    resources: [podmonitors, prometheusrules]
    verbs: [get, create, patch, delete]
  # Patched with an annotation that makes the kubelet refresh the placement, and evicted in a rollout.
  - apiGroups: [""]
    resources: [pods]
    verbs: [get, list, watch, patch]
  - apiGroups: [""]
    resources: [pods/eviction, events]
    verbs: [create]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: {{ include "cachestore.name" . }}
  labels: {{- include "cachestore.labels" . | nindent 4 }}
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: {{ include "cachestore.name" . }}
subjects:
  - kind: ServiceAccount
    name: {{ include "cachestore.name" . }}
    namespace: {{ .Release.Namespace | quote }}

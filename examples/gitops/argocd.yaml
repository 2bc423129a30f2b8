# The operator, and then the stores. REPOSITORY is yours, with a copy of the chart in it. See also argocd-cm.yaml.
apiVersion: argoproj.io/v1alpha1
kind: Application
metadata:
  name: cachestore
  namespace: argocd
spec:
  project: default
  destination: {name: in-cluster, namespace: cachestore}
  source:
    repoURL: REPOSITORY
    path: charts/cachestore
    helm:
      valuesObject:
        image: {repository: REGISTRY/operator}
        storeImage: {repository: REGISTRY/store-runtime}
  syncPolicy:
    automated: {}
    syncOptions: [CreateNamespace=true]
---
apiVersion: argoproj.io/v1alpha1
kind: Application
metadata:
  name: stores
  namespace: argocd
spec:
  project: default
  destination: {name: in-cluster, namespace: shop}
  source:
    repoURL: REPOSITORY
    path: stores
  syncPolicy:
    automated: {prune: true}
    syncOptions: [SkipDryRunOnMissingResource=true]

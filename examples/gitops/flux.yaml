# The operator, and then the stores. The GitRepository "platform" is yours, with a copy of the chart in it.
apiVersion: helm.toolkit.fluxcd.io/v2
kind: HelmRelease
metadata:
  name: cachestore
  namespace: flux-system
spec:
  interval: 10m
  releaseName: cachestore
  targetNamespace: cachestore
  install:
    createNamespace: true
  chart:
    spec:
      chart: ./charts/cachestore
      sourceRef: {kind: GitRepository, name: platform}
  values:
    image: {repository: REGISTRY/operator}
    storeImage: {repository: REGISTRY/store-runtime}
---
# Flux reads a store's conditions as they are. It tries again until the CRD is there.
apiVersion: kustomize.toolkit.fluxcd.io/v1
kind: Kustomization
metadata:
  name: stores
  namespace: flux-system
spec:
  interval: 10m
  retryInterval: 1m
  sourceRef: {kind: GitRepository, name: platform}
  path: ./stores
  prune: true
  wait: true
  timeout: 30m # As long as your largest store takes to build.

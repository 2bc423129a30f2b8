# Makes the cluster serve the API group by which the operator knows OpenShift.
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata: {name: standins.security.openshift.io}
spec:
  group: security.openshift.io
  scope: Cluster
  names: {kind: StandIn, plural: standins}
  versions: [{name: v1, served: true, storage: true, schema: {openAPIV3Schema: {type: object}}}]

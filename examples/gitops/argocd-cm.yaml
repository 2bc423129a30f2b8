# Teaches Argo CD a store's health: kubectl patch configmap argocd-cm -n argocd --patch-file examples/gitops/argocd-cm.yaml
data:
  resource.customizations.health.cachestore.dev_CacheStore: |
    local health = {status = "Progressing", message = "Waiting for the operator."}
    if obj.status == nil or obj.status.conditions == nil or obj.status.observedGeneration ~= obj.metadata.generation then
      return health
    end
    for i = 1, #obj.status.conditions do
      local condition = obj.status.conditions[i]
      if condition.type == "Stalled" and condition.status == "True" then
        return {status = "Degraded", message = condition.message}
      elseif condition.type == "Ready" then
        health = {status = condition.status == "True" and "Healthy" or "Progressing", message = condition.message}
      end
    end
    return health

package dev.cachestore.operator.workload;

import dev.cachestore.operator.model.StoreVersion;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudgetBuilder;

/** One pod at a time keeps a copy of each partition. A broken pod may always go, so that it cannot block a drain. */
public final class DisruptionBudgets {
    private DisruptionBudgets() {}

    public static PodDisruptionBudget of(StoreVersion store) {
        return new PodDisruptionBudgetBuilder()
                .withMetadata(store.versionMetadata())
                .withNewSpec()
                .withNewMaxUnavailable(1)
                .withUnhealthyPodEvictionPolicy("AlwaysAllow")
                .withNewSelector()
                .withMatchLabels(store.versionSelector())
                .endSelector()
                .endSpec()
                .build();
    }
}

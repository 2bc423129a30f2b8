package dev.cachestore.operator.monitoring;

import dev.cachestore.crds.MonitoringSpec;
import dev.cachestore.operator.model.Store;
import io.fabric8.openshift.api.model.monitoring.v1.PrometheusRule;
import io.fabric8.openshift.api.model.monitoring.v1.PrometheusRuleBuilder;
import io.fabric8.openshift.api.model.monitoring.v1.Rule;
import io.fabric8.openshift.api.model.monitoring.v1.RuleBuilder;

/** A store's alerts. Its name and namespace can go into a query as they are: Kubernetes allows no quote in either. */
public final class PrometheusRules {
    private PrometheusRules() {}

    public static PrometheusRule of(Store store) {
        MonitoringSpec limits = store.spec().monitoring();
        // A version that is being built is behind, as it should be.
        String own = "{namespace=\"%s\",store=\"%s\",cachestore_dev_version=\"%s\"}"
                .formatted(store.namespace(), store.name(), store.version());
        return new PrometheusRuleBuilder()
                .withMetadata(store.storeMetadata(limits.labels()))
                .withNewSpec()
                .addNewGroup()
                .withName("cachestore." + store.namespace() + "." + store.name())
                .withRules(
                        alert(
                                store,
                                "CacheStoreLagging",
                                "5m",
                                "max(cachestore_source_lag_records%1$s + cachestore_changelog_lag_records%1$s) > %2$d"
                                        .formatted(own, limits.maxLagRecords()),
                                "is more than %d records behind its source".formatted(limits.maxLagRecords())),
                        alert(
                                store,
                                "CacheStoreStale",
                                "1m",
                                "max(cachestore_staleness_seconds%s) > %d".formatted(own, limits.maxStalenessSeconds()),
                                "serves data more than %d seconds behind its source"
                                        .formatted(limits.maxStalenessSeconds())),
                        alert(
                                store,
                                "CacheStoreLostHistory",
                                "1m",
                                "max(cachestore_missed_records%s) > 0".formatted(own),
                                "missed source records that retention removed first"))
                .endGroup()
                .endSpec()
                .build();
    }

    private static Rule alert(Store store, String name, String after, String query, String summary) {
        return new RuleBuilder()
                .withAlert(name)
                .withNewExpr(query)
                .withFor(after)
                .addToLabels("namespace", store.namespace())
                .addToLabels("store", store.name())
                .addToLabels("severity", "warning")
                .addToAnnotations("summary", "CacheStore %s %s.".formatted(store.owner(), summary))
                .addToAnnotations(
                        "description",
                        "The conditions say why: kubectl describe cs %s -n %s"
                                .formatted(store.name(), store.namespace()))
                .build();
    }
}

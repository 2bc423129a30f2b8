package dev.cachestore.operator.monitoring;

import dev.cachestore.crds.MonitoringSpec;
import dev.cachestore.crds.StorageSpec;
import dev.cachestore.operator.model.StoreVersion;
import io.fabric8.openshift.api.model.monitoring.v1.PrometheusRule;
import io.fabric8.openshift.api.model.monitoring.v1.PrometheusRuleBuilder;
import io.fabric8.openshift.api.model.monitoring.v1.Rule;
import io.fabric8.openshift.api.model.monitoring.v1.RuleBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A store's alerts. Its name and namespace can go into a query as they are: Kubernetes allows no quote in either. */
public final class PrometheusRules {
    private final StoreVersion store;

    private PrometheusRules(StoreVersion store) {
        this.store = store;
    }

    /** For the version that is serving. One that is being built is behind, as it should be. */
    public static PrometheusRule of(StoreVersion store) {
        return new PrometheusRuleBuilder()
                .withMetadata(store.storeMetadata(store.spec().monitoring().labels()))
                .withNewSpec()
                .addNewGroup()
                .withName("cachestore." + store.namespace() + "." + store.name())
                .withRules(new PrometheusRules(store).alerts())
                .endGroup()
                .endSpec()
                .build();
    }

    private List<Rule> alerts() {
        MonitoringSpec limits = store.spec().monitoring();
        int partitions = store.spec().changelog().partitions();
        int copies = store.copies();
        String holders = "sum by (partition) (cachestore_partition_loaded{OWN})";
        List<Rule> alerts = new ArrayList<>(List.of(
                // A lag that is not known is NaN, which no comparison passes. Staleness covers that.
                alert(
                        "CacheStoreLagging",
                        "warning",
                        "5m",
                        "max(cachestore_source_lag_records{OWN} + cachestore_changelog_lag_records{OWN}) > "
                                + limits.maxLagRecords(),
                        "is more than %d records behind its source".formatted(limits.maxLagRecords())),
                alert(
                        "CacheStoreStale",
                        "warning",
                        "1m",
                        "max(cachestore_staleness_seconds{OWN}) > " + limits.maxStalenessSeconds(),
                        "serves data more than %d seconds behind its source".formatted(limits.maxStalenessSeconds())),
                alert(
                        "CacheStoreIngestHalted",
                        "critical",
                        "5m",
                        "max by (kind) (cachestore_fault{OWN,kind=~\"Halted|DeadLetterMissing|Source.*|Registry.*|KafkaRefused|Changelog.*\"}) > 0",
                        "cannot ingest: {{ $labels.kind }}"),
                alert(
                        "CacheStoreMemoryNearlyFull",
                        "warning",
                        "10m",
                        "max(cachestore_memory_used_bytes{OWN} / cachestore_memory_budget_bytes{OWN}) > 0.85 or max(cachestore_fault{OWN,kind=\"TableFull\"}) > 0",
                        "has a pod whose tables are over 85% of their budget"),
                alert(
                        "CacheStoreInvalidRecords",
                        "warning",
                        "1m",
                        // The second part is for what was skipped before the first scrape.
                        "sum by (reason) ((BAD unless BAD offset 10m) or increase(BAD[10m])) > 0"
                                .replace(
                                        "BAD",
                                        "cachestore_skipped_records_total{OWN,reason!~\"filtered|other_schema|no_change\"}"),
                        "has skipped bad records: {{ $labels.reason }}"),
                alert(
                        "CacheStoreLostHistory",
                        "critical",
                        "1m",
                        "max(cachestore_missed_records{OWN}) > 0",
                        "missed source records that were gone before it could read them")));
        if (store.spec().storage().type() == StorageSpec.Type.Disk) {
            alerts.add(alert(
                    "CacheStoreDiskNearlyFull",
                    "warning",
                    "10m",
                    "max(cachestore_disk_used_bytes{OWN} / cachestore_disk_budget_bytes{OWN}) > 0.8 or max(cachestore_fault{OWN,kind=\"DiskFull\"}) > 0",
                    "has a pod whose files take over 80% of what its disk has for them"));
        }
        if (copies > 0) {
            alerts.addAll(List.of(
                    // Only while some pod is scraped, or it would repeat the alert on absence.
                    alert(
                            "CacheStorePartitionUnavailable",
                            "critical",
                            "5m",
                            "((count(%s > 0) or vector(0)) < %d or min(cachestore_fault{OWN,kind=\"StorageUnreachable\"}) > 0) and on () cachestore_ready{OWN}"
                                    .formatted(holders, partitions),
                            "has a partition that no pod can serve"),
                    alert(
                            "CacheStoreTooFewCopies",
                            "warning",
                            "15m",
                            "min(%s > 0) < %d".formatted(holders, copies),
                            "has a partition with fewer than %d loaded copies".formatted(copies)),
                    alert(
                            "CacheStoreMetricsAbsent",
                            "critical",
                            "10m",
                            "absent(cachestore_ready{OWN})",
                            "reports no metrics, so its other alerts are blind")));
        }
        return alerts;
    }

    private Rule alert(String name, String severity, String after, String query, String summary) {
        String own = "namespace=\"%s\",store=\"%s\",cachestore_dev_version=\"%s\""
                .formatted(store.namespace(), store.name(), store.version());
        return new RuleBuilder()
                .withAlert(name)
                .withNewExpr(query.replace("OWN", own))
                .withFor(after)
                .addToLabels("namespace", store.namespace())
                .addToLabels("store", store.name())
                .addToLabels("severity", severity)
                .addToAnnotations("summary", "CacheStore %s %s.".formatted(store.owner(), summary))
                .addToAnnotations(
                        "description",
                        "The conditions say why: kubectl describe cs %s -n %s"
                                .formatted(store.name(), store.namespace()))
                .addToAnnotations("runbook", "docs/runbooks.md#" + name.toLowerCase(Locale.ROOT))
                .build();
    }
}

package dev.cachestore.runtime.metrics;

import static java.util.Objects.requireNonNullElse;

import dev.cachestore.protocol.status.PodStatus;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Renders the metrics. Each scrape takes one status, so that its numbers agree with each other. */
public final class StoreMetrics {
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final Supplier<PodStatus> statuses;
    private PodStatus status;

    public StoreMetrics(Supplier<PodStatus> statuses) {
        this.statuses = statuses;
        this.status = statuses.get();
        registry.config().commonTags("store", status.store());
        new JvmMemoryMetrics().bindTo(registry);

        gauge("ready", "1 once the pod has loaded, until it stops", pod -> pod.ready() ? 1 : 0);
        gauge("keys", "Keys in the partitions that this pod holds", PodStatus::keys);
        gauge(
                "source.lag.records",
                "Source offsets that the store has yet to ingest; NaN if unknown",
                pod -> known(pod.sourceLag()));
        gauge(
                "changelog.lag.records",
                "Changelog offsets that this pod has yet to apply; NaN if unknown",
                pod -> known(pod.changelogLag()));
        gauge(
                "staleness.seconds",
                "Time since this pod's stalest partition was known to be level with the source",
                StoreMetrics::staleness);
        gauge(
                "missed.records",
                "Source offsets that were gone before ingest could read them",
                PodStatus::missedRecords);
        gauge(
                "memory.used.bytes",
                "Heap that the tables take",
                pod -> pod.memory().usedBytes());
        gauge(
                "memory.budget.bytes",
                "Heap that the tables may take",
                pod -> pod.memory().budgetBytes());
        for (String reason : status.skipped().keySet()) {
            FunctionCounter.builder(
                            "cachestore.skipped.records",
                            this,
                            self -> self.status.skipped().getOrDefault(reason, 0L))
                    .description("Source records that this process has left out")
                    .tag("reason", reason)
                    .register(registry);
        }
    }

    public synchronized String scrape() {
        status = statuses.get();
        return registry.scrape();
    }

    private void gauge(String name, String description, Function<PodStatus, Number> value) {
        Gauge.builder("cachestore." + name, () -> value.apply(status))
                .description(description)
                .register(registry);
    }

    private static Number known(@Nullable Long lag) {
        return lag == null ? Double.NaN : lag.doubleValue();
    }

    /** A pod that serves data of unknown age must trip any alert on staleness. One that is loading must not. */
    private static Number staleness(PodStatus pod) {
        return requireNonNullElse(pod.stalenessSeconds(), pod.ready() ? Double.POSITIVE_INFINITY : Double.NaN);
    }
}

package dev.cachestore.runtime.metrics;

import static java.util.Objects.requireNonNullElse;

import dev.cachestore.protocol.status.PodStatus;
import dev.cachestore.runtime.loop.Moment;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One store's meters. They read a status that is taken once for all of them, so that its numbers agree. */
public final class StoreMetrics implements AutoCloseable {
    private static final Duration STATUS_LIFE = Duration.ofMillis(100);

    private final MeterRegistry registry;
    private final Supplier<PodStatus> statuses;
    private final List<Meter> meters = new ArrayList<>();
    private PodStatus status;
    private Moment takenAt = Moment.now();

    public StoreMetrics(Supplier<PodStatus> statuses, MeterRegistry registry) {
        this.registry = registry;
        this.statuses = statuses;
        this.status = statuses.get();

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
            meters.add(FunctionCounter.builder(
                            "cachestore.skipped.records",
                            this,
                            self -> self.status().skipped().getOrDefault(reason, 0L))
                    .description("Source records that this process has left out")
                    .tags("store", status.store(), "reason", reason)
                    .register(registry));
        }
    }

    public synchronized void refresh() {
        status = statuses.get();
        takenAt = Moment.now();
    }

    @Override
    public void close() {
        meters.forEach(registry::remove);
    }

    private synchronized PodStatus status() {
        if (takenAt.isOlderThan(STATUS_LIFE)) {
            refresh();
        }
        return status;
    }

    private void gauge(String name, String description, Function<PodStatus, Number> value) {
        meters.add(Gauge.builder("cachestore." + name, () -> value.apply(status()))
                .description(description)
                .tag("store", status.store())
                .register(registry));
    }

    private static Number known(@Nullable Long lag) {
        return lag == null ? Double.NaN : lag.doubleValue();
    }

    /** A pod that serves data of unknown age must trip any alert on staleness. One that is loading must not. */
    private static Number staleness(PodStatus pod) {
        return requireNonNullElse(pod.stalenessSeconds(), pod.ready() ? Double.POSITIVE_INFINITY : Double.NaN);
    }
}

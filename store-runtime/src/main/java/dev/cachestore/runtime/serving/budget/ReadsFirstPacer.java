package dev.cachestore.runtime.serving.budget;

import com.google.common.primitives.Doubles;
import dev.cachestore.runtime.loop.MonotonicTime;
import dev.cachestore.runtime.loop.Pacer;
import dev.cachestore.runtime.loop.SystemTime;
import dev.cachestore.runtime.loop.TimeSource;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a loop that has a large backlog to the CPU that reads leave over. A loop that keeps up is never held back, and
 * one whose backlog does not shrink is held back less and less.
 *
 * <p>It pauses the loop, because a low thread priority does nothing against a container's CPU limit.
 */
public final class ReadsFirstPacer implements Pacer {
    private static final long LARGE_BACKLOG = 10_000;

    /** In cores. Probes and scrapes take less. */
    private static final double LEAST_READ_LOAD = 0.05;

    /** In cores, kept idle: reads queue long before the CPU is full. */
    private static final double HEADROOM = 0.25;

    /** Ingest's own work brings more with it: in Kafka's sender, in the changelog's reader and in the collector. */
    private static final double FOLLOW_UP_WORK = 2.5;

    /** Of one core, however busy the reads are. */
    private static final double LEAST_SHARE = 0.04;

    /** The CPU time between two pauses. With less, most of it would go to commits. */
    private static final Duration SLICE = Duration.ofMillis(2);

    private static final Duration LONGEST_PAUSE = Duration.ofMillis(100);

    /** Steps too long to be paid for by their pauses must not slow those of much later. */
    private static final Duration MOST_OWED = Duration.ofSeconds(1);

    private static final Duration REVIEW_EVERY = Duration.ofSeconds(30);

    private final int cores;
    private final DoubleSupplier readLoad;
    private final LongSupplier backlog;
    private final LongSupplier threadCpuNanos;
    private final TimeSource clock;

    private MonotonicTime reviewedAt = MonotonicTime.NEVER;
    private long reviewedBacklog;
    private double boost = 1;

    /** Null if the last step was not paced. */
    private @Nullable MonotonicTime steppedAt;

    private long cpuNanos;
    private double owedNanos;

    public ReadsFirstPacer(ReadLoad load, LongSupplier backlog) {
        this(
                Runtime.getRuntime().availableProcessors(),
                load::cores,
                backlog,
                ManagementFactory.getThreadMXBean()::getCurrentThreadCpuTime,
                SystemTime.INSTANCE);
    }

    ReadsFirstPacer(
            int cores, DoubleSupplier readLoad, LongSupplier backlog, LongSupplier threadCpuNanos, TimeSource clock) {
        this.cores = cores;
        this.readLoad = readLoad;
        this.backlog = backlog;
        this.threadCpuNanos = threadCpuNanos;
        this.clock = clock;
    }

    @Override
    public Duration pauseAfterStep() {
        review();
        double share = share();
        if (share >= 1) {
            steppedAt = null;
            return Duration.ZERO;
        }
        long cpuNow = threadCpuNanos.getAsLong();
        owedNanos = steppedAt == null
                ? 0
                : Doubles.constrainToRange(
                        owedNanos
                                + (cpuNow - cpuNanos) / share
                                - clock.age(steppedAt).toNanos(),
                        0,
                        MOST_OWED.toNanos());
        cpuNanos = cpuNow;
        steppedAt = clock.now();
        return owedNanos < SLICE.toNanos() / share
                ? Duration.ZERO
                : Duration.ofNanos(Math.min((long) owedNanos, LONGEST_PAUSE.toNanos()));
    }

    /** Of one core, that the loop may use. */
    private double share() {
        double reads = readLoad.getAsDouble();
        if (reads < LEAST_READ_LOAD || backlog.getAsLong() < LARGE_BACKLOG) {
            return 1;
        }
        return boost * Math.max(LEAST_SHARE, (cores - reads - HEADROOM) / FOLLOW_UP_WORK);
    }

    /** A burst drains at any pace. Writes that go on coming faster than the pace would leave the store ever more stale. */
    private void review() {
        if (clock.isOlderThan(reviewedAt, REVIEW_EVERY)) {
            long now = backlog.getAsLong();
            if (now < LARGE_BACKLOG) {
                boost = Math.max(1, boost / 2);
            } else if (reviewedBacklog >= LARGE_BACKLOG && now >= reviewedBacklog) {
                boost = Math.min(1 / LEAST_SHARE, boost * 2);
            }
            reviewedBacklog = now;
            reviewedAt = clock.now();
        }
    }
}

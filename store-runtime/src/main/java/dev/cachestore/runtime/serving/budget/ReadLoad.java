package dev.cachestore.runtime.serving.budget;

import dev.cachestore.runtime.loop.MonotonicTime;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** How much CPU the process's event loops have used lately. Safe from any thread. */
public final class ReadLoad {
    private static final Duration MEASURED_OVER = Duration.ofMillis(100);

    private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    private final Set<Long> eventLoops = ConcurrentHashMap.newKeySet();
    private MonotonicTime measuredAt = MonotonicTime.now();
    private long cpuNanos;
    private double cores;

    /** To be called on each event loop. */
    public void addThisThread() {
        eventLoops.add(Thread.currentThread().getId());
    }

    synchronized double cores() {
        if (measuredAt.isOlderThan(MEASURED_OVER)) {
            long now = eventLoops.stream().mapToLong(threads::getThreadCpuTime).sum();
            cores = (double) (now - cpuNanos) / measuredAt.age().toNanos();
            cpuNanos = now;
            measuredAt = MonotonicTime.now();
        }
        return cores;
    }
}

package dev.cachestore.runtime.loop;

import java.time.Duration;

/** A time on this process's monotonic clock. */
public record Moment(long nanos) {
    /** Before anything that can be asked for. */
    public static final Moment NEVER = new Moment(Long.MIN_VALUE / 2);

    private static final long ORIGIN = System.nanoTime();

    public static Moment now() {
        return new Moment(System.nanoTime() - ORIGIN);
    }

    public Moment minus(Duration duration) {
        return new Moment(nanos - duration.toNanos());
    }

    public boolean isBefore(Moment other) {
        return nanos < other.nanos;
    }

    public Duration age() {
        return Duration.ofNanos(now().nanos - nanos);
    }

    public boolean isOlderThan(Duration duration) {
        return now().nanos - nanos > duration.toNanos();
    }
}

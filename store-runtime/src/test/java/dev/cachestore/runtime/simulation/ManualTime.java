package dev.cachestore.runtime.simulation;

import dev.cachestore.runtime.loop.MonotonicTime;
import dev.cachestore.runtime.loop.TimeSource;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;

/** Time that passes only when a test says so. Waits return at once. */
public final class ManualTime implements TimeSource {
    private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

    private record Timer(long id, long dueNanos, Runnable task) {}

    private final PriorityQueue<Timer> timers =
            new PriorityQueue<>(Comparator.comparingLong(Timer::dueNanos).thenComparingLong(Timer::id));
    private long nanos;
    private long lastId;

    public void advance(Duration duration) {
        long until = nanos + duration.toNanos();
        while (!timers.isEmpty() && timers.element().dueNanos() <= until) {
            Timer due = timers.remove();
            nanos = due.dueNanos();
            due.task().run();
        }
        nanos = until;
    }

    public long setTimer(Duration delay, Runnable task) {
        timers.add(new Timer(++lastId, nanos + delay.toNanos(), task));
        return lastId;
    }

    public void cancelTimer(long id) {
        timers.removeIf(timer -> timer.id() == id);
    }

    @Override
    public MonotonicTime now() {
        return new MonotonicTime(nanos);
    }

    @Override
    public Instant wallTime() {
        return START.plusNanos(nanos);
    }

    @Override
    public void await(Semaphore signal, Duration longest) {}

    @Override
    public <T> CompletableFuture<T> completeOnTimeout(CompletableFuture<T> future, T value, Duration timeout) {
        setTimer(timeout, () -> future.complete(value));
        return future;
    }
}

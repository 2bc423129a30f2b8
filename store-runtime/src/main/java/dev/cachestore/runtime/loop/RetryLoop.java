package dev.cachestore.runtime.loop;

import dev.cachestore.protocol.status.Fault;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A thread that runs its work again and again. A Kafka error becomes its {@link #fault}, and the work starts over after
 * a back-off. Any other error is a bug: the loop is then {@link #isDead}, which fails the liveness probe.
 */
public final class RetryLoop {
    private static final Logger LOG = LoggerFactory.getLogger(RetryLoop.class);
    private static final Duration FIRST_BACKOFF = Duration.ofMillis(100);
    private static final Duration LONGEST_BACKOFF = Duration.ofSeconds(5);

    private final String brokers;
    private final Thread thread;
    private final Semaphore alarm = new Semaphore(0);
    private final CountDownLatch stopping = new CountDownLatch(1);
    private volatile @Nullable Fault fault;
    private volatile boolean isDead;
    private Duration backoff = FIRST_BACKOFF;

    public RetryLoop(String name, String brokers, Runnable work) {
        this.brokers = brokers;
        this.thread = new Thread(() -> run(work), name);
        thread.setDaemon(true);
    }

    public void start() {
        thread.start();
    }

    public Optional<Fault> fault() {
        return Optional.ofNullable(fault);
    }

    public boolean isDead() {
        return isDead;
    }

    /** Ends the current or the next {@link #awaitWakeUp}. */
    public void wakeUp() {
        if (alarm.availablePermits() == 0) {
            alarm.release();
        }
    }

    /** Lets the work finish by itself for {@code grace}, then interrupts it. */
    public void stop(Duration grace) {
        stopping.countDown();
        wakeUp();
        try {
            TimeUnit.NANOSECONDS.timedJoin(thread, grace.toNanos());
            thread.interrupt();
            thread.join(Duration.ofSeconds(2).toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    // The rest is for the work to call.

    public boolean isRunning() {
        return stopping.getCount() > 0;
    }

    /** Waits for this long, or until the loop is woken or stopped. */
    public void awaitWakeUp(Duration longest) {
        try {
            var unused = alarm.tryAcquire(longest.toNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    /** Waits for this long, or until the loop is stopped. */
    public void sleep(Duration duration) {
        try {
            var unused = stopping.await(duration.toNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    public void reportFault(Fault current) {
        if (!current.equals(fault)) {
            LOG.warn("{}", current.message());
        }
        fault = current;
    }

    /** Says that there is no work for now, so what went wrong with it no longer matters. */
    public void withdrawFault() {
        fault = null;
    }

    /** Says that the work goes well. */
    public void succeeded() {
        if (fault != null) {
            LOG.info("Working again.");
            fault = null;
        }
        backoff = FIRST_BACKOFF;
    }

    private void run(Runnable work) {
        try {
            while (isRunning()) {
                attempt(work);
            }
        } catch (Throwable bug) {
            isDead = true;
            LOG.error("This thread has died, so /healthz fails from now on. Restart the process.", bug);
        }
    }

    private void attempt(Runnable work) {
        try {
            work.run();
        } catch (KafkaException e) {
            if (isRunning()) {
                LOG.debug("Starting over", e);
                reportFault(Fault.of(e, brokers));
                // With jitter, or two processes that fence each other would stay in step.
                sleep(backoff.plusNanos(ThreadLocalRandom.current().nextLong(backoff.toNanos() / 2)));
                backoff = Collections.min(List.of(backoff.multipliedBy(2), LONGEST_BACKOFF));
            }
        }
    }
}

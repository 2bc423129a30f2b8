package dev.cachestore.e2e;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** Writes new keys to a test's source without pause until closed: {@code w0}, {@code w1} and so on. */
final class Writer implements AutoCloseable {
    private final AtomicInteger written = new AtomicInteger();
    private final CompletableFuture<Void> done;
    private volatile boolean running = true;

    Writer(TestNamespace namespace) {
        done = CompletableFuture.runAsync(
                () -> {
                    while (running && written.get() < 100_000) {
                        namespace.kafka.put(namespace.source, "w" + written.get(), "w");
                        written.incrementAndGet();
                        LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
                    }
                },
                task -> new Thread(task).start());
    }

    int written() {
        return written.get();
    }

    @Override
    public void close() {
        running = false;
        done.join();
    }
}

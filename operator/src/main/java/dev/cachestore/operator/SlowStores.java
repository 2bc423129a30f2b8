package dev.cachestore.operator;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/**
 * Keeps stores whose passes wait on timeouts from taking all the operator's threads. Whatever the cause, be it an address
 * or a pod that never answers, a store whose last pass was slow shares half of the threads with the others like it.
 */
final class SlowStores {
    static final int THREADS = 50;

    /** Just under the shortest timeout that a pass can run into. */
    private static final Duration SLOW = Duration.ofSeconds(4);

    private final Semaphore places = new Semaphore(THREADS / 2);

    /** By uid, the generation that was slow. An edit may be the cure, so it is looked at without waiting. */
    private final Map<String, Long> slow = new ConcurrentHashMap<>();

    /** Runs the pass, unless the store is slow and there is no place for it now. */
    <T> Optional<T> run(String uid, long generation, Supplier<T> pass) {
        boolean needsPlace = Long.valueOf(generation).equals(slow.get(uid));
        if (needsPlace && !places.tryAcquire()) {
            return Optional.empty();
        }
        long start = System.nanoTime();
        try {
            return Optional.of(pass.get());
        } finally {
            if (System.nanoTime() - start > SLOW.toNanos()) {
                slow.put(uid, generation);
            } else {
                forget(uid);
            }
            if (needsPlace) {
                places.release();
            }
        }
    }

    void forget(String uid) {
        slow.remove(uid);
    }
}

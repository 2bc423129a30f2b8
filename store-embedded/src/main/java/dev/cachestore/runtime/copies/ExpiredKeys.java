package dev.cachestore.runtime.copies;

import dev.cachestore.runtime.storage.KeyChange;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;

/** Hands the tombstones of expired entries to watchers, in a store that has no changelog to write them to. Safe from any thread. */
public final class ExpiredKeys {
    private static final int MOST_BYTES = 4 << 20;
    private static final int TOMBSTONE_OVERHEAD = 100;

    private final Set<Subscription> subscriptions = new HashSet<>();
    private CompletableFuture<Void> allTaken = new CompletableFuture<>();

    /** The tombstones from when it was made. */
    public final class Subscription implements AutoCloseable {
        private List<KeyChange> tombstones = new ArrayList<>();
        private long bytes;

        private Subscription() {}

        /** Those since the last call. Empty if any has been left out, after which there are no more. */
        public Optional<List<KeyChange>> take() {
            synchronized (ExpiredKeys.this) {
                List<KeyChange> taken = tombstones;
                tombstones = new ArrayList<>();
                bytes = 0;
                completeIfAllTaken();
                return subscriptions.contains(this) ? Optional.of(taken) : Optional.empty();
            }
        }

        @Override
        public void close() {
            synchronized (ExpiredKeys.this) {
                subscriptions.remove(this);
                completeIfAllTaken();
            }
        }
    }

    public synchronized Subscription subscribe() {
        Subscription subscription = new Subscription();
        subscriptions.add(subscription);
        return subscription;
    }

    /** The future is done once no subscription has tombstones left to take. */
    synchronized Future<?> add(KeyChange tombstone) {
        allTaken = allTaken.isDone() ? new CompletableFuture<>() : allTaken;
        for (Subscription subscription : subscriptions) {
            subscription.tombstones.add(tombstone);
            subscription.bytes += TOMBSTONE_OVERHEAD + tombstone.key().length;
        }
        subscriptions.removeIf(subscription -> subscription.bytes > MOST_BYTES);
        completeIfAllTaken();
        return allTaken;
    }

    /** For when entries go with no tombstone, as they do in a new load. */
    synchronized void endSubscriptions() {
        subscriptions.clear();
        completeIfAllTaken();
    }

    private void completeIfAllTaken() {
        if (subscriptions.stream().allMatch(subscription -> subscription.tombstones.isEmpty())) {
            allTaken.complete(null);
        }
    }
}

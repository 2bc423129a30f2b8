package dev.cachestore.runtime.copies;

import dev.cachestore.runtime.storage.KeyChange;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Hands the tombstones of expired entries to watchers, in a store that has no changelog to write them to. Safe from any thread. */
public final class ExpiredKeys {
    private static final int MOST_BYTES = 4 << 20;
    private static final int TOMBSTONE_OVERHEAD = 100;

    private final Set<Subscription> subscriptions = new HashSet<>();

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
                return subscriptions.contains(this) ? Optional.of(taken) : Optional.empty();
            }
        }

        @Override
        public void close() {
            synchronized (ExpiredKeys.this) {
                subscriptions.remove(this);
            }
        }
    }

    public synchronized Subscription subscribe() {
        Subscription subscription = new Subscription();
        subscriptions.add(subscription);
        return subscription;
    }

    synchronized void add(KeyChange tombstone) {
        for (Subscription subscription : subscriptions) {
            subscription.tombstones.add(tombstone);
            subscription.bytes += TOMBSTONE_OVERHEAD + tombstone.key().length;
        }
        subscriptions.removeIf(subscription -> subscription.bytes > MOST_BYTES);
    }

    /** For when entries go with no tombstone, as they do in a new load. */
    synchronized void endSubscriptions() {
        subscriptions.clear();
    }
}

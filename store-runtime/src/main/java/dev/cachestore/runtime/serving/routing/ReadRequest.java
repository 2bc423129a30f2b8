package dev.cachestore.runtime.serving.routing;

import dev.cachestore.runtime.copies.freshness.FreshnessRequirement;
import dev.cachestore.runtime.loop.MonotonicTime;
import dev.cachestore.runtime.serving.budget.Reservation;

/** A request for one key, in its canonical form, and the reservation that its value is to take room in. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record ReadRequest(byte[] key, FreshnessRequirement freshness, Reservation room) {
    public boolean isPlain() {
        return freshness.caughtUpAt().equals(MonotonicTime.NEVER)
                && freshness.after().isEmpty();
    }
}

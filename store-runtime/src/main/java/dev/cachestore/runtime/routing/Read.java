package dev.cachestore.runtime.routing;

import dev.cachestore.runtime.freshness.Demand;

/** A request for one key, in its canonical form. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Read(byte[] key, Demand demand) {
    public boolean isPlain() {
        return demand.equals(Demand.NONE);
    }
}

package dev.cachestore.runtime.routing;

import dev.cachestore.runtime.freshness.Demand;

/**
 * A request for one key.
 *
 * @param conditions the query parameters that the demand came from, each as {@code &name=value}, to pass on to a peer
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Read(byte[] key, Demand demand, String conditions) {
    boolean isPlain() {
        return demand.equals(Demand.NONE);
    }
}

package dev.cachestore.runtime.routing;

import dev.cachestore.runtime.freshness.Demand;
import dev.cachestore.runtime.loop.Moment;

/** A request for one key, in its canonical form. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Read(byte[] key, Demand demand) {
    public boolean isPlain() {
        return demand.levelAt().equals(Moment.NEVER) && demand.after().isEmpty();
    }
}

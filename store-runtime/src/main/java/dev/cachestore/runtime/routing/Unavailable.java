package dev.cachestore.runtime.routing;

/** No copy could answer. The message is for the user. */
public final class Unavailable extends RuntimeException {
    public Unavailable(String reason) {
        super(reason, null, false, false);
    }
}

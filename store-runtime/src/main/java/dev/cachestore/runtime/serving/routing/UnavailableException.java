package dev.cachestore.runtime.serving.routing;

/** No copy could answer. The message is for the user. */
public final class UnavailableException extends RuntimeException {
    public UnavailableException(String reason) {
        super(reason, null, false, false);
    }
}

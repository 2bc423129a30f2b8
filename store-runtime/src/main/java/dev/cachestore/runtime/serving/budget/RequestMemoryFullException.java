package dev.cachestore.runtime.serving.budget;

/** A request has found no room in the {@link RequestMemory}. The message is for the user. */
public final class RequestMemoryFullException extends RuntimeException {
    public RequestMemoryFullException() {
        super("The memory that this pod has for requests is in use.", null, false, false);
    }
}

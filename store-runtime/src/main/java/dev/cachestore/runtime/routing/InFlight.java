package dev.cachestore.runtime.routing;

import io.vertx.core.Future;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/** The bytes of large bodies that the process is receiving or sending. Bounded, so that they cannot fill the heap. */
public final class InFlight {
    /** A smaller one is no more than its connection costs anyway. */
    private static final int SMALL = 16 << 10;

    private final Semaphore room;
    private final int mostBytes;

    public InFlight(long mostBytes) {
        this.room = new Semaphore((int) Math.min(Integer.MAX_VALUE, mostBytes));
        this.mostBytes = room.availablePermits();
    }

    public static boolean counts(long bytes) {
        return bytes > SMALL;
    }

    /** Does the work with room for its bytes, or fails at once with {@link Unavailable}. */
    public <T> Future<T> with(long bytes, Supplier<Future<T>> work) {
        int taken = counts(bytes) ? (int) Math.min(bytes, mostBytes) : 0;
        if (!room.tryAcquire(taken)) {
            return Future.failedFuture(
                    new Unavailable("This pod is busy with as many large bodies as it has room for."));
        }
        return Future.succeededFuture().compose(begun -> work.get()).onComplete(done -> room.release(taken));
    }
}

package dev.cachestore.runtime.routing;

import dev.cachestore.runtime.loop.Moment;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/** The bytes of large bodies that the process is receiving or sending. Bounded, so that they cannot fill the heap. */
public final class InFlight {
    /** A smaller one is no more than its connection costs anyway. */
    private static final int SMALL = 16 << 10;

    private static final Duration LONGEST_WAIT = Duration.ofSeconds(20);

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
        return attempt(bytes, work).orElseGet(InFlight::busy);
    }

    /** For the middle of a long answer, which is worth a wait. */
    public <T> Future<T> whenRoom(Vertx vertx, long bytes, Supplier<Future<T>> work) {
        return whenRoom(vertx, bytes, work, Moment.now());
    }

    private <T> Future<T> whenRoom(Vertx vertx, long bytes, Supplier<Future<T>> work, Moment since) {
        return attempt(bytes, work)
                .orElseGet(() -> since.isOlderThan(LONGEST_WAIT)
                        ? busy()
                        : vertx.timer(50).compose(later -> whenRoom(vertx, bytes, work, since)));
    }

    /** One that is very large takes half of the room, so that it can have its turn. */
    private <T> Optional<Future<T>> attempt(long bytes, Supplier<Future<T>> work) {
        int taken = counts(bytes) ? (int) Math.min(bytes, mostBytes / 2) : 0;
        return room.tryAcquire(taken)
                ? Optional.of(
                        Future.succeededFuture().compose(begun -> work.get()).onComplete(done -> room.release(taken)))
                : Optional.empty();
    }

    private static <T> Future<T> busy() {
        return Future.failedFuture(new Unavailable("This pod is busy with as many large bodies as it has room for."));
    }
}

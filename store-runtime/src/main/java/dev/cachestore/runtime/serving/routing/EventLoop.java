package dev.cachestore.runtime.serving.routing;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** The one thread that a request's work runs on. */
interface EventLoop {
    /** Returns an id for {@link #cancelTimer}. */
    long setTimer(Duration delay, Runnable task);

    void cancelTimer(long id);

    /** Goes on here when another thread has completed the future. */
    <T> Future<T> resume(CompletableFuture<T> future);

    /** That of the thread that makes each call. */
    static EventLoop of(Vertx vertx) {
        return new EventLoop() {
            @Override
            public long setTimer(Duration delay, Runnable task) {
                return vertx.setTimer(delay.toMillis(), id -> task.run());
            }

            @Override
            public void cancelTimer(long id) {
                vertx.cancelTimer(id);
            }

            @Override
            public <T> Future<T> resume(CompletableFuture<T> future) {
                return Future.fromCompletionStage(future, vertx.getOrCreateContext());
            }
        };
    }
}

package dev.cachestore.runtime.serving.routing;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.util.function.Supplier;

/** A loop of asynchronous steps, which grows neither the stack nor a chain of futures. */
public final class AsyncLoop {
    private AsyncLoop() {}

    /** Runs the step again for as long as it gives true, and lets the event loop do other work between. */
    public static Future<Void> repeat(Vertx vertx, Supplier<Future<Boolean>> step) {
        Promise<Void> done = Promise.promise();
        run(vertx, step, done);
        return done.future();
    }

    private static void run(Vertx vertx, Supplier<Future<Boolean>> step, Promise<Void> done) {
        Future.succeededFuture()
                .compose(begun -> step.get())
                .onFailure(done::fail)
                .onSuccess(more -> {
                    if (more) {
                        vertx.runOnContext(unused -> run(vertx, step, done));
                    } else {
                        done.complete();
                    }
                });
    }
}

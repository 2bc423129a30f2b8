package dev.cachestore.runtime.http;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import dev.cachestore.protocol.limits.Limit;
import dev.cachestore.runtime.routing.InFlight;
import dev.cachestore.runtime.routing.Unavailable;
import dev.cachestore.runtime.watch.Watchers;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.WorkerExecutor;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** What all the stores and event loops of a process share: its threads for slow work, and its bounds. */
record Shared(
        Vertx vertx,
        WorkerExecutor scanners,
        WorkerExecutor writers,
        InFlight inFlight,
        Map<Limit, Semaphore> places,
        Map<String, Watchers> watchers) {
    private static final long LEAST_IN_FLIGHT = 24 << 20;

    static Shared of(Vertx vertx) {
        return new Shared(
                vertx,
                vertx.createSharedWorkerExecutor(
                        "scan", Math.max(4, Runtime.getRuntime().availableProcessors())),
                vertx.createSharedWorkerExecutor("write", 8),
                new InFlight(Math.max(LEAST_IN_FLIGHT, Runtime.getRuntime().maxMemory() / 12)),
                Stream.of(Limit.BATCHES, Limit.STREAMS, Limit.WATCHERS, Limit.WRITES)
                        .collect(toMap(limit -> limit, limit -> new Semaphore(limit.most()))),
                new ConcurrentHashMap<>());
    }

    /** Renders and sends a piece of an answer, once there is room for the copies of it that this makes. */
    Future<Void> send(long bytes, Callable<byte[]> renderer, Function<byte[], Future<Void>> writer) {
        return inFlight.whenRoom(
                vertx,
                3 * bytes,
                () -> scanners.executeBlocking(renderer, false).compose(writer));
    }

    /** Does the work in one of the limit's places, or fails at once. */
    Future<Void> within(Limit limit, Supplier<Future<Void>> work) {
        Semaphore free = requireNonNull(places.get(limit));
        if (!free.tryAcquire()) {
            return Future.failedFuture(new Unavailable("This pod has its limit of %d %s."
                    .formatted(limit.most(), limit.name().toLowerCase(Locale.ROOT))));
        }
        return Future.succeededFuture().compose(begun -> work.get()).onComplete(done -> free.release());
    }
}

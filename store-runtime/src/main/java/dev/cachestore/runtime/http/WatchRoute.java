package dev.cachestore.runtime.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Lists;
import dev.cachestore.protocol.status.Fault;
import dev.cachestore.runtime.freshness.Demand;
import dev.cachestore.runtime.loop.Moment;
import dev.cachestore.runtime.routing.Answer;
import dev.cachestore.runtime.routing.Lookup;
import dev.cachestore.runtime.routing.Read;
import dev.cachestore.runtime.routing.Unavailable;
import dev.cachestore.runtime.scan.Scan;
import dev.cachestore.runtime.storage.Change;
import dev.cachestore.runtime.store.Engine;
import dev.cachestore.runtime.store.Store;
import dev.cachestore.runtime.watch.Bookmark;
import dev.cachestore.runtime.watch.Feed;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** {@code GET /watch/STORE}, as server-sent events. Each watcher has a thread, which reads no more than it has taken. */
final class WatchRoute {
    private static final Duration HEARTBEAT = Duration.ofSeconds(10);
    private static final Duration SLOWEST = Duration.ofSeconds(10);
    private static final int CHECKED_AT_ONCE = 16;
    private static final String RESET =
            "event: reset\ndata: {\"detail\":\"Changes since that id cannot be given. Read the store again; events go on from now.\"}\n";

    private final Vertx vertx;
    private final Store store;
    private final Lookup lookup;

    WatchRoute(Vertx vertx, Store store, Lookup lookup) {
        this.vertx = vertx;
        this.store = store;
        this.lookup = lookup;
    }

    Future<Void> follow(HttpServerRequest request) {
        Scan.Selection selection = Query.of(request, Route.WATCH).selection();
        String id = requireNonNullElse(request.getHeader("Last-Event-ID"), "");
        Bookmark from = id.isEmpty()
                ? null
                : Bookmark.parse(id)
                        .orElseThrow(
                                () -> Problem.badRequest("Last-Event-ID must be the id of an event, or left out."));
        Watcher watcher = new Watcher(request, selection, lookup.engine(), vertx.getOrCreateContext());
        return Future.fromCompletionStage(
                        CompletableFuture.runAsync(() -> watcher.run(from), WatchRoute::onOwnThread), watcher.context)
                .transform(ended -> request.response().headWritten()
                        ? request.response().end()
                        : Future.failedFuture(explain(ended.cause())));
    }

    private Throwable explain(Throwable error) {
        Throwable cause = error instanceof CompletionException ? requireNonNull(error.getCause()) : error;
        return cause instanceof KafkaException
                ? new Unavailable(
                        Fault.of(cause, store.settings().kafka().brokers()).message())
                : cause;
    }

    private static void onOwnThread(Runnable work) {
        Thread thread = new Thread(work, "watch");
        thread.setDaemon(true);
        thread.start();
    }

    private final class Watcher {
        private final HttpServerRequest request;
        private final Scan.Selection selection;
        private final Engine engine;
        private final Context context;
        private Moment sentAt = Moment.NEVER;

        Watcher(HttpServerRequest request, Scan.Selection selection, Engine engine, Context context) {
            this.request = request;
            this.selection = selection;
            this.engine = engine;
            this.context = context;
        }

        void run(@Nullable Bookmark from) {
            try {
                stream(from, false);
            } catch (OffsetOutOfRangeException lost) {
                stream(null, true);
            }
        }

        private void stream(@Nullable Bookmark from, boolean reset) {
            try (Feed feed = engine.feed()) {
                boolean resumed = feed.start(from) && !reset;
                send(((resumed ? "" : RESET) + "id: " + feed.id() + "\n\n").getBytes(UTF_8));
                while (!store.isLeaving() && !request.response().closed()) {
                    List<Feed.Event> events = feed.poll(selection);
                    for (List<Feed.Event> some : Lists.partition(events, CHECKED_AT_ONCE)) {
                        send(render(feed.sourceHasSeveralPartitions() ? onLoop(() -> withoutLosers(some)) : some));
                    }
                    if (sentAt.isOlderThan(HEARTBEAT)) {
                        send(("id: " + feed.id() + "\n\n").getBytes(UTF_8));
                    }
                }
            }
        }

        /** A record that loses to its key's value from another source partition changes nothing. */
        private Future<List<Feed.Event>> withoutLosers(List<Feed.Event> events) {
            List<Future<Boolean>> lost = events.stream()
                    .map(Feed.Event::change)
                    .map(change -> lookup.read(new Read(change.key(), Demand.NONE), true)
                            .map(now -> now instanceof Answer.Found found
                                    && found.stamp().partition()
                                            != change.stamp().partition()
                                    && found.stamp().beats(change.stamp())))
                    .toList();
            return Future.all(lost)
                    .map(all -> IntStream.range(0, events.size())
                            .filter(at -> !lost.get(at).result())
                            .mapToObj(events::get)
                            .toList());
        }

        private byte[] render(List<Feed.Event> events) {
            Rendering text = new Rendering(store.settings().source().keyFormat());
            for (Feed.Event event : events) {
                Change change = event.change();
                text.text("event: " + (change.value() == null ? "delete" : "put") + "\nid: " + event.id() + "\ndata: ");
                text.entry(change.key(), change.stamp(), change.value()).text("\n\n");
            }
            return text.take();
        }

        private void send(byte[] bytes) {
            sentAt = Moment.now();
            var unused = onLoop(() -> {
                HttpServerResponse response = request.response();
                if (!response.headWritten()) {
                    response.setChunked(true)
                            .putHeader(HttpHeaders.CONTENT_TYPE, "text/event-stream")
                            .putHeader(HttpHeaders.CACHE_CONTROL, "no-store")
                            .putHeader("X-Accel-Buffering", "no");
                }
                return Bodies.taken(request, response.write(Buffer.buffer(bytes)), SLOWEST)
                        .map(true);
            });
        }

        /** Each piece of work has its own timeout. This one is for an event loop that has been shut down. */
        private <T> T onLoop(Supplier<Future<T>> work) {
            Promise<T> result = Promise.promise();
            context.runOnContext(unused ->
                    Future.succeededFuture().compose(begun -> work.get()).onComplete(result));
            return result.future()
                    .toCompletionStage()
                    .toCompletableFuture()
                    .orTimeout(1, TimeUnit.MINUTES)
                    .join();
        }
    }
}

package dev.cachestore.runtime.serving.routing;

import dev.cachestore.protocol.placement.Placement;
import dev.cachestore.runtime.copies.PartitionCopy;
import dev.cachestore.runtime.copies.assignment.PodAssignment;
import dev.cachestore.runtime.copies.freshness.FreshnessRequirement;
import dev.cachestore.runtime.engine.StoreEngine;
import dev.cachestore.runtime.engine.StoreInstance;
import dev.cachestore.runtime.serving.budget.RequestMemory;
import dev.cachestore.runtime.serving.budget.RequestMemoryFullException;
import dev.cachestore.runtime.serving.metrics.RequestMetrics;
import dev.cachestore.runtime.storage.StoredPartition;
import dev.cachestore.runtime.storage.table.StoredEntry;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.WorkerExecutor;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Answers reads and flushes for the whole store. Each event loop has its own, so nothing here is shared. */
public final class KeyLookup {
    /** How long a copy is given to become as fresh as a read demands. */
    static final Duration FRESHNESS_WAIT = Duration.ofSeconds(5);

    private static final Duration FALLEN_BEHIND = Duration.ofSeconds(2);
    private static final Duration FLUSH_WAIT = Duration.ofSeconds(30);
    static final Duration PEER_ANSWER = Duration.ofSeconds(3);

    private static final ReadResult NOT_HERE = new ReadResult.Unknown("not here");

    private static final ReadResult NO_ROOM =
            new ReadResult.Unknown(String.valueOf(new RequestMemoryFullException().getMessage()));

    private final Vertx vertx;
    private final WorkerExecutor scanners;
    private final StoreInstance store;
    private final PeerRequests peers;
    private final ReadBundler bundles;
    private final RequestMetrics metrics;

    public KeyLookup(
            Vertx vertx, WorkerExecutor scanners, RequestMemory memory, StoreInstance store, RequestMetrics metrics) {
        this.metrics = metrics;
        this.scanners = scanners;
        this.vertx = vertx;
        this.store = store;
        this.peers = new PeerRequests(vertx, memory, store.settings().name(), store.tokens());
        this.bundles = new ReadBundler(vertx, peers);
    }

    /** Throws {@link UnavailableException} until the changelog is open, as reads and scans do. */
    public StoreEngine engine() {
        StoreEngine engine = store.engine();
        if (engine == null) {
            throw new UnavailableException("The store is starting, and has not opened its changelog yet.");
        }
        return engine;
    }

    public StoreScanner scanner(FreshnessRequirement freshness, RequestScope scope) {
        return new StoreScanner(vertx, scanners, engine(), peers, freshness, scope);
    }

    /** The key's entry if this pod has it in memory. Null says nothing: it may be absent, elsewhere, or not loaded. */
    public @Nullable StoredEntry inMemory(byte[] key) {
        StoreEngine engine = store.engine();
        StoredPartition stored = engine == null || !engine.storageAnswersOnEventLoop()
                ? null
                : engine.readable(engine.changelog().partitionOf(key), FreshnessRequirement.NONE);
        return stored == null
                ? null
                : stored.find(key, StoredPartition.MemoryReserver.UNLIMITED)
                        .join()
                        .orElse(null);
    }

    public Future<ReadResult> read(ReadRequest read, boolean mayForward) {
        StoreEngine engine = engine();
        int partition = engine.changelog().partitionOf(read.key());
        Future<ReadResult> local = local(engine, partition, read);
        if (local.isComplete() && !(local.result() instanceof ReadResult.Unknown)) {
            return local;
        }

        List<Supplier<Future<ReadResult>>> attempts = new ArrayList<>();

        if (mayForward) {
            String id = engine.changelog().id();
            List<PodAssignment.Address> holders =
                    peers.inOrder(engine.assignment().holders().get(partition), id);
            for (PodAssignment.Address holder : holders) {
                attempts.add(
                        () -> read.room().wasRefusedHere() ? Future.succeededFuture(NO_ROOM) : ask(holder, id, read));
            }
        }
        PartitionCopy own = engine.copies().get(partition);
        if (!local.isComplete()) {
            attempts.add(0, () -> local);
        } else if (own != null && own.isLoaded() && !read.room().wasRefusedHere()) {
            // A copy that has fallen behind is unlikely to catch up now, so the peers go first.
            attempts.add(
                    own.caughtUpAt().isOlderThan(FALLEN_BEHIND) ? attempts.size() : 0,
                    () -> onThisLoop(engine.await(partition, read.freshness(), FRESHNESS_WAIT))
                            .compose(met -> local(engine, partition, read)));
        }
        return HedgedRead.run(vertx, attempts, () -> explain(engine, partition, read));
    }

    /** Gives the pods that might still serve something older than what the source holds now. */
    public Future<List<String>> flush(boolean everyPod) {
        StoreEngine engine = store.engine();
        if (engine == null) {
            return Future.succeededFuture(List.of(store.settings().pod()));
        }
        Map<String, Future<Boolean>> flushes = new TreeMap<>();
        flushes.put(store.settings().pod(), onThisLoop(engine.flush(FLUSH_WAIT)));
        if (everyPod) {
            for (Placement.Member peer : engine.assignment().peers()) {
                flushes.put(peer.name(), peers.flush(peer, engine.changelog().id(), FLUSH_WAIT.plus(PEER_ANSWER)));
            }
        }
        return Future.all(List.copyOf(flushes.values()))
                .map(all -> flushes.entrySet().stream()
                        .filter(flush -> !flush.getValue().result())
                        .map(Map.Entry::getKey)
                        .toList());
    }

    private Future<ReadResult> ask(PodAssignment.Address holder, String changelogId, ReadRequest read) {
        Duration timeout = read.isPlain() ? PEER_ANSWER : PEER_ANSWER.plus(FRESHNESS_WAIT);
        // A holder would have to fetch all of a bundle's values from Redis, however large, before it saw which fit.
        Future<ReadResult> answer = (read.isPlain() && engine().storageAnswersOnEventLoop()
                        ? bundles.read(holder, changelogId, read)
                        : peers.read(holder, changelogId, read, timeout))
                .onComplete(
                        done -> metrics.forwarded(done.succeeded() && !(done.result() instanceof ReadResult.Unknown)));
        if (!read.isPlain()) {
            return answer; // It may be waiting, as it was asked to.
        }
        long timer = vertx.setTimer(HedgedRead.HEAD_START.toMillis(), id -> peers.suspect(holder));
        return answer.onComplete(done -> vertx.cancelTimer(timer));
    }

    private Future<ReadResult> local(StoreEngine engine, int partition, ReadRequest read) {
        StoredPartition stored = engine.readable(partition, read.freshness());
        if (stored == null) {
            return Future.succeededFuture(NOT_HERE);
        }
        CompletableFuture<Optional<StoredEntry>> found = stored.find(read.key(), read.room()::takeForValue);
        return found.isDone() && !found.isCompletedExceptionally()
                ? Future.succeededFuture(ReadResult.of(found.join()))
                : onThisLoop(found.handle((entry, error) -> error == null ? ReadResult.of(entry) : NOT_HERE));
    }

    private static ReadResult explain(StoreEngine engine, int partition, ReadRequest read) {
        if (read.room().refusedBytes() > 0) {
            return NO_ROOM;
        }
        PartitionCopy copy = engine.copies().get(partition);
        String why;
        if (copy == null) {
            why = read.isPlain()
                    ? "no pod that holds it has answered"
                    : "no pod that holds it has answered with a copy as fresh as asked";
        } else {
            why = switch (copy.state()) {
                case Loading -> "it is still loading";
                case Full -> "it does not fit in this pod's memory";
                case Loaded ->
                    engine.readable(partition, read.freshness()) == null
                            ? "no copy became as fresh as asked in time"
                            : "its storage does not answer, or has lost it";
            };
        }
        return new ReadResult.Unknown("The key is in partition %d, and %s.".formatted(partition, why));
    }

    private <T> Future<T> onThisLoop(CompletableFuture<T> future) {
        return Future.fromCompletionStage(future, vertx.getOrCreateContext());
    }
}

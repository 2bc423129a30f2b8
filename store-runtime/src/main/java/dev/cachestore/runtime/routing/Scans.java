package dev.cachestore.runtime.routing;

import static java.util.Objects.requireNonNullElse;

import dev.cachestore.protocol.limits.Limit;
import dev.cachestore.runtime.freshness.Demand;
import dev.cachestore.runtime.layout.Layout;
import dev.cachestore.runtime.replica.Copy;
import dev.cachestore.runtime.scan.ChunkFormat;
import dev.cachestore.runtime.scan.Scan;
import dev.cachestore.runtime.scan.SmallestKeys;
import dev.cachestore.runtime.storage.StoredPartition;
import dev.cachestore.runtime.store.Engine;
import dev.cachestore.runtime.table.Entry;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.WorkerExecutor;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Scans the whole store, for one event loop. A step that a holder does never waits for another pod, and no thread waits
 * for a step, so pods that scan through each other cannot deadlock. Futures fail with {@link Unavailable}.
 */
public final class Scans {
    /** The smallest keys of a large partition take a pass over all of it. */
    private static final Duration PEER_ANSWER = Duration.ofSeconds(30);

    private final Vertx vertx;
    private final WorkerExecutor workers;
    private final Engine engine;
    private final Peers peers;
    private final Demand demand;

    /** Some keys in order, and whether there are more. */
    public record Page(List<Entry> entries, boolean more) {}

    Scans(Vertx vertx, WorkerExecutor workers, Engine engine, Peers peers, Demand demand) {
        this.vertx = vertx;
        this.workers = workers;
        this.engine = engine;
        this.peers = peers;
        this.demand = demand;
    }

    /** Passes on each chunk once the one before has been taken. It begins only if every partition can be read. */
    public Future<Void> forEach(Scan.Selection selection, boolean values, Function<List<Entry>, Future<Void>> taker) {
        int[] partition = {0};
        String[] cursor = {StoredPartition.START};
        return eachPartition(probed -> fetch(Scan.probe(probed)).mapEmpty())
                .compose(whole -> Steps.repeat(
                        vertx,
                        () -> fetch(Scan.entries(partition[0], selection, cursor[0], values))
                                .compose(chunk -> {
                                    partition[0] += chunk.next() == null ? 1 : 0;
                                    cursor[0] = requireNonNullElse(chunk.next(), StoredPartition.START);
                                    return taker.apply(chunk.entries())
                                            .map(partition[0]
                                                    < engine.changelog().partitions());
                                })));
    }

    /** A large offset is passed over a page at a time, so memory stays that of one page. */
    public Future<Page> page(Scan.Selection selection, byte @Nullable [] after, int offset, int limit) {
        int count = Math.min(offset + limit, Limit.PAGE_KEYS.most());
        SmallestKeys keys = new SmallestKeys(count);
        return eachPartition(partition -> fetch(Scan.smallestKeys(partition, selection, count, after))
                        .compose(part -> offLoop(() -> {
                            keys.merge(part);
                            return true;
                        }))
                        .mapEmpty())
                .compose(merged -> {
                    List<Entry> found = keys.entries();
                    int skipped = Math.min(offset, found.size());
                    if (skipped > 0 && keys.hasMore() && found.size() < offset + limit) {
                        return page(selection, found.get(skipped - 1).key(), offset - skipped, limit);
                    }
                    return Future.succeededFuture(new Page(found.subList(skipped, found.size()), keys.hasMore()));
                });
    }

    /** On this pod's own copy alone. */
    public Future<StoredPartition.Chunk> local(Scan scan) {
        Copy own =
                scan.partition() < 0 || scan.partition() >= engine.changelog().partitions()
                        ? null
                        : engine.copies().get(scan.partition());
        if (own == null || !own.isLoaded()) {
            return Future.failedFuture(unavailable(scan));
        }
        return Future.fromCompletionStage(
                        engine.await(scan.partition(), demand, Lookup.FRESHNESS_WAIT), vertx.getOrCreateContext())
                .compose(met -> offLoop(() ->
                        scan.over(Optional.ofNullable(own.readable(demand)).orElseThrow(() -> unavailable(scan)))))
                .recover(error -> Future.failedFuture(unavailable(scan)));
    }

    private <T> Future<T> offLoop(Callable<T> work) {
        return workers.executeBlocking(work, false);
    }

    private Future<StoredPartition.Chunk> fetch(Scan scan) {
        String id = engine.changelog().id();
        Future<StoredPartition.Chunk> chunk = local(scan);
        for (Layout.Address holder : peers.inOrder(engine.layout().holders().get(scan.partition()), id)) {
            chunk = chunk.recover(error -> peers.scan(
                            holder,
                            id,
                            scan,
                            demand,
                            scan.smallest() > 0 ? PEER_ANSWER : Lookup.PEER_ANSWER.plus(Lookup.FRESHNESS_WAIT))
                    .compose(bytes -> offLoop(() -> ChunkFormat.read(bytes))));
        }
        return chunk.recover(error -> Future.failedFuture(unavailable(scan)));
    }

    private Future<Void> eachPartition(IntFunction<Future<Void>> step) {
        PrimitiveIterator.OfInt partitions =
                IntStream.range(0, engine.changelog().partitions()).iterator();
        return Steps.repeat(vertx, () -> step.apply(partitions.nextInt()).map(done -> partitions.hasNext()));
    }

    private Unavailable unavailable(Scan scan) {
        return new Unavailable("No pod has answered with a whole copy of partition %d%s."
                .formatted(scan.partition(), demand.equals(Demand.NONE) ? "" : " as fresh as asked"));
    }
}

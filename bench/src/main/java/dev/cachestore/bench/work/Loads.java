package dev.cachestore.bench.work;

import dev.cachestore.bench.program.CopyLoop;
import dev.cachestore.bench.program.DiscardingConsumer;
import dev.cachestore.bench.program.KcachePeer;
import dev.cachestore.bench.program.StreamsPeer;
import dev.cachestore.bench.report.Figure;
import dev.cachestore.bench.report.Results;
import dev.cachestore.bench.report.Who;
import dev.cachestore.bench.rig.Contestant;
import dev.cachestore.bench.rig.Launch;
import dev.cachestore.bench.rig.Rig;
import dev.cachestore.bench.rig.StoreJar;
import dev.cachestore.bench.rig.Streex;
import dev.cachestore.bench.rig.StreexLoads;
import dev.cachestore.testkit.Kafka;
import java.nio.file.Path;
import java.util.List;

/** A first load into a new changelog, then a restore from it with no local state, and the memory after that. */
final class Loads {
    /** Twice what they keep. */
    private static final int PEERS_HEAP_BYTES_PER_KEY = 450;

    private final Rig rig;
    private final Results results;
    private final Rig.Source source;

    Loads(Rig rig, Results results) {
        this.rig = rig;
        this.results = results;
        this.source = rig.source(rig.options.keys);
    }

    void run() {
        // Not counted: the broker has yet to compile its code for transactions, and the first in line would pay.
        var unused = copyLoop();
        rig.rounds(() -> {
            floors();
            store();
            if (!rig.options.noPeers) {
                streams(Who.STREAMS_MEMORY);
                streams(Who.STREAMS_ROCKSDB);
                kcache();
            }
            if (rig.options.streex) {
                streex();
            }
        });
    }

    private void floors() {
        results.add(Figure.FIRST_LOAD, Who.COPY_LOOP, copyLoop());
        try (Contestant consumer = Launch.program(
                        rig, DiscardingConsumer.class, rig.brokers(), source.topic(), source.keys())
                .start()) {
            results.add(Figure.RESTORE, Who.CONSUMER, consumer.await("ready\n"));
        }
    }

    private double copyLoop() {
        String copy = rig.topic("copy");
        try (Contestant loop = Launch.program(rig, CopyLoop.class, rig.brokers(), source.topic(), copy, source.keys())
                .start()) {
            return loop.await("ready\n");
        } finally {
            rig.kafka.deleteTopic(copy);
        }
    }

    private void store() {
        StoreJar store = StoreJar.of(rig, source);
        try (Contestant first = store.launch().start()) {
            results.add(Figure.FIRST_LOAD, Who.STORE, store.awaitWhole(first));
        }
        try (Contestant again = store.launch().start()) {
            results.add(Figure.RESTORE, Who.STORE, store.awaitWhole(again));
            perEntry(Figure.RESIDENT, Who.STORE, again.peakBytes());
            perEntry(Figure.HEAP, Who.STORE, again.heapBytes());
            perEntry(Figure.HEAP, Who.TABLE, (double) store.status().memory().usedBytes());
            Export.check(store);
        }
        rig.kafka.deleteTopic(store.changelog());
    }

    private void streams(Who who) {
        String application = Kafka.uniqueName("streams");
        for (boolean first : List.of(true, false)) {
            Path state = rig.file("state");
            try (Contestant streams = Launch.program(
                            rig,
                            StreamsPeer.class,
                            rig.brokers(),
                            source.topic(),
                            source.keys(),
                            application,
                            state,
                            who == Who.STREAMS_MEMORY,
                            first)
                    .with("JDK_JAVA_OPTIONS", who == Who.STREAMS_MEMORY ? peersHeap() : "")
                    .start()) {
                if (first) {
                    results.add(Figure.FIRST_LOAD, who, streams.await("ready\n"));
                } else {
                    restored(who, streams);
                }
            }
            Rig.delete(state);
        }
        rig.kafka.deleteTopic(application + "-" + StreamsPeer.STORE + "-changelog");
    }

    private void kcache() {
        try (Contestant kcache = Launch.program(rig, KcachePeer.class, rig.brokers(), source.topic(), source.keys())
                .with("JDK_JAVA_OPTIONS", peersHeap())
                .start()) {
            restored(Who.KCACHE, kcache);
        }
    }

    private void streex() {
        StreexLoads.Load first = rig.streex.load();
        results.add(Figure.FIRST_LOAD, Who.STREEX, first.seconds());
        Streex streex = first.streex();
        try (Contestant again = streex.launch().start()) {
            results.add(Figure.RESTORE, Who.STREEX, streex.awaitWhole(again));
            perEntry(Figure.RESIDENT, Who.STREEX, again.peakBytes());
        }
    }

    private void restored(Who who, Contestant peer) {
        results.add(Figure.RESTORE, who, peer.await("ready\n"));
        perEntry(Figure.RESIDENT, who, peer.peakBytes());
        peer.await("checked\n");
        if (who != Who.STREAMS_ROCKSDB) {
            perEntry(Figure.HEAP, who, peer.heapBytes());
        }
    }

    /** Fixed from the start, as the store's is, and with more room. */
    private String peersHeap() {
        return "-Xms%1$dm -Xmx%1$dm".formatted(128 + (((long) source.keys() * PEERS_HEAP_BYTES_PER_KEY) >> 20));
    }

    private void perEntry(Figure figure, Who who, double bytes) {
        results.add(figure, who, bytes / source.keys());
    }
}

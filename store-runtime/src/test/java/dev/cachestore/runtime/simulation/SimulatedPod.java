package dev.cachestore.runtime.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cachestore.protocol.status.Fault;
import dev.cachestore.runtime.copies.freshness.FreshnessRequirement;
import dev.cachestore.runtime.copies.freshness.OffsetSnapshot;
import dev.cachestore.runtime.engine.StoreEngine;
import dev.cachestore.runtime.loop.RetryLoop;
import dev.cachestore.runtime.storage.PartitionReader;
import dev.cachestore.runtime.storage.StoredPartition;
import dev.cachestore.runtime.storage.table.StoredEntry;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** A store's real engine, whose loops a test steps by hand. */
public record SimulatedPod(StoreEngine engine, ManualTime time) {
    private static final Duration STEP = Duration.ofMillis(10);

    public RetryLoop offsets() {
        return engine.loops().get(0);
    }

    public RetryLoop reader() {
        return engine.loops().get(1);
    }

    public RetryLoop ingest() {
        return engine.loops().get(2);
    }

    public void step(RetryLoop loop) {
        time.advance(STEP);
        loop.step();
    }

    /** Steps these loops in turn, often enough for a little work to be done. */
    public void run(RetryLoop... loops) {
        for (int turn = 0; turn < 30; turn++) {
            Stream.of(loops).forEach(this::step);
        }
    }

    /** What this pod's own copy says: the value, "404", or "503" if it cannot know. */
    public String read(String key) {
        return read(key, FreshnessRequirement.NONE);
    }

    public String read(String key, FreshnessRequirement freshness) {
        byte[] bytes = key.getBytes(UTF_8);
        PartitionReader stored = engine.readable(engine.changelog().partitionOf(bytes), freshness);
        return stored == null
                ? "503"
                : stored.find(bytes, StoredPartition.MemoryReserver.UNLIMITED)
                        .join()
                        .map(StoredEntry::text)
                        .orElse("404");
    }

    public List<Fault.Kind> faults() {
        return engine.loops().stream()
                .flatMap(loop -> loop.fault().stream())
                .map(Fault::kind)
                .toList();
    }

    public OffsetSnapshot snapshot() {
        return engine.monitor().latest().orElseThrow();
    }
}

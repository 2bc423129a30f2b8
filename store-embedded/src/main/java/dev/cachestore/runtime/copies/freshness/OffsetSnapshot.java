package dev.cachestore.runtime.copies.freshness;

import dev.cachestore.protocol.changelog.TopicConfiguration;
import dev.cachestore.runtime.loop.MonotonicTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One look at Kafka: first the source's ends, then what ingest has committed, then the changelog's ends. Because of
 * that order, a copy that has applied its partition up to {@code changelogEnds} has everything below {@code ingested},
 * and so everything that the source held at {@code caughtUpAt}.
 *
 * @param takenAt when the look began
 * @param caughtUpAt the latest time whose source ends ingest has passed
 * @param ingested by source partition, the offset below which the changelog reflects every record
 * @param firstOffsets by source partition, the offset at which ingest began
 * @param sourceEnds by source partition; empty if the source is gone or does not answer
 * @param sourceLag source offsets not yet ingested; null if the source is gone or does not answer
 * @param sourceGone whether the source was deleted, or created again
 * @param missedRecords source offsets that were gone before ingest could read them
 * @param stuck whether waiting for ingest is of no use: the source cannot be seen, or nothing has moved for a long time
 */
public record OffsetSnapshot(
        MonotonicTime takenAt,
        MonotonicTime caughtUpAt,
        List<Long> ingested,
        List<Long> firstOffsets,
        List<Long> sourceEnds,
        List<Long> changelogEnds,
        @Nullable Long sourceLag,
        boolean sourceGone,
        long missedRecords,
        RecordQuality quality,
        boolean stuck,
        TopicLimits limits,
        Integrity integrity) {

    /**
     * Whether the changelog backs what ingest has committed.
     *
     * @param epochs by changelog partition, its leader epoch
     * @param damaged changelog partitions that have lost records, until those are ingested again. This snapshot says
     *     nothing about their copies.
     * @param inDoubt changelog partitions with records that may yet turn out lost. This snapshot says nothing about
     *     them either.
     * @param toRewind source partitions whose writer has yet to go back for such records
     * @param cutAt when such a loss was last found; the start of 1970 if never
     * @param ingestBegun whether ingest has begun in every source partition
     */
    public record Integrity(
            List<Integer> epochs,
            Set<Integer> damaged,
            Set<Integer> inDoubt,
            Set<Integer> toRewind,
            Instant cutAt,
            boolean ingestBegun) {
        boolean isWhole() {
            return ingestBegun && damaged.isEmpty() && inDoubt.isEmpty() && toRewind.isEmpty();
        }
    }

    /** The settings of the topic that the copies follow. */
    public record TopicLimits(
            int maxMessageBytes, Duration deleteRetention, Duration compactionLag, TopicConfiguration config) {}

    /** Whether a load that began at this time is over, for a copy that has reached this snapshot. */
    public boolean completesLoadFrom(MonotonicTime start) {
        return !(stuck ? takenAt : caughtUpAt).isBefore(start);
    }
}

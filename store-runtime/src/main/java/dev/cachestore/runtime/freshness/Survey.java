package dev.cachestore.runtime.freshness;

import dev.cachestore.runtime.loop.Moment;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One look at Kafka: first the source's ends, then what ingest has committed, then the changelog's ends. Because of
 * that order, a copy that has applied its partition up to {@code changelogEnds} has everything below {@code ingested},
 * and so everything that the source held at {@code levelAt}.
 *
 * @param at when the look began
 * @param levelAt the latest time whose source ends ingest has passed
 * @param ingested by source partition, the next offset to ingest
 * @param first by source partition, the offset at which ingest began
 * @param sourceLag source offsets not yet ingested; null if the source is gone or does not answer
 * @param sourceGone whether the source was deleted, or created again
 * @param missed source offsets that were gone before ingest could read them
 * @param bad source records that the store has ever skipped as bad
 * @param stuck whether waiting for ingest is of no use: the source cannot be seen, or nothing has moved for a long time
 */
public record Survey(
        Moment at,
        Moment levelAt,
        List<Long> ingested,
        List<Long> first,
        List<Long> changelogEnds,
        @Nullable Long sourceLag,
        boolean sourceGone,
        long missed,
        long bad,
        boolean stuck,
        Limits limits) {

    /** The changelog topic's own settings. */
    public record Limits(int maxMessageBytes, Duration tombstoneLife, Duration compactionLag) {}

    /** Whether a load that began at this time is over, for a copy that has reached this survey. */
    public boolean completesLoadFrom(Moment start) {
        return !(stuck ? at : levelAt).isBefore(start);
    }
}

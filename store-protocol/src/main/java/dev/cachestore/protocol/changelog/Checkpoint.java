package dev.cachestore.protocol.changelog;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cachestore.protocol.json.Json;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.jspecify.annotations.Nullable;

/**
 * How far one source partition has been ingested. Each transaction stores it twice: as the group's offset, which is
 * quick to read, and as a record in changelog partition 0, which neither expires nor can be reset.
 *
 * @param changelogId the changelog that this is true of. A group's offsets outlive a deleted topic.
 * @param first the source offset at which ingest began
 * @param offset the next source offset to ingest
 * @param missed how many source offsets were gone before ingest could read them
 * @param bad how many bad records were skipped
 * @param epoch the leader epoch of the last record read, if known. With it Kafka can say that the log was cut back.
 */
public record Checkpoint(
        String changelogId,
        int partition,
        long first,
        long offset,
        long missed,
        long bad,
        @Nullable Integer epoch) {
    public Checkpoint at(long next, Optional<Integer> lastEpoch) {
        return new Checkpoint(changelogId, partition, first, next, missed, bad, lastEpoch.orElse(null));
    }

    public Checkpoint withOneMoreBad() {
        return new Checkpoint(changelogId, partition, first, offset, missed, bad + 1, epoch);
    }

    /** Moves to where the source can be read again, and counts what lay between. */
    public Checkpoint acrossGapTo(long next) {
        return new Checkpoint(changelogId, partition, first, next, missed + Math.abs(next - offset), bad, null);
    }

    public OffsetAndMetadata toGroupOffset() {
        return new OffsetAndMetadata(offset, Optional.ofNullable(epoch), Json.write(this));
    }

    /** Empty unless ingest committed this offset: a tool that resets offsets leaves no checkpoint in them. */
    public static Optional<Checkpoint> from(@Nullable OffsetAndMetadata committed) {
        if (committed == null || committed.metadata().isEmpty()) {
            return Optional.empty();
        }
        try {
            return Optional.of(Json.read(committed.metadata(), Checkpoint.class))
                    .filter(checkpoint -> checkpoint.offset == committed.offset());
        } catch (IllegalArgumentException someoneElses) {
            return Optional.empty();
        }
    }

    public static Optional<Checkpoint> from(ConsumerRecord<byte[], byte[]> record) {
        return Keys.isControl(record.key(), Keys.CHECKPOINT) && record.value() != null
                ? Optional.of(Json.read(new String(record.value(), UTF_8), Checkpoint.class))
                : Optional.empty();
    }
}

package dev.cachestore.runtime.watch;

import static java.util.Objects.requireNonNull;

import dev.cachestore.protocol.changelog.Changelog;
import dev.cachestore.protocol.changelog.Keys;
import dev.cachestore.protocol.changelog.Topics;
import dev.cachestore.protocol.status.Fault;
import dev.cachestore.protocol.status.FaultException;
import dev.cachestore.runtime.config.ClientSettings;
import dev.cachestore.runtime.freshness.Survey;
import dev.cachestore.runtime.freshness.Surveyor;
import dev.cachestore.runtime.scan.Scan;
import dev.cachestore.runtime.storage.Change;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * One watcher's own reader of the changelog. Kafka holds whatever the watcher has yet to take, so a slow one costs no
 * memory here. For one thread; every method may throw a KafkaException.
 */
public final class Feed implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(200);
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    /** A quick reconnection must resume, however briefly the changelog keeps its deletes. */
    private static final Duration SHORTEST_ABSENCE = Duration.ofSeconds(30);

    private final Changelog changelog;
    private final Surveyor surveyor;
    private final List<TopicPartition> partitions;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final List<Long> offsets = new ArrayList<>();
    private Instant levelAt = Instant.now();

    /** A change, and the bookmark that follows it. */
    public record Event(Change change, String id) {}

    public Feed(ClientSettings clients, Changelog changelog, Surveyor surveyor) {
        this.changelog = changelog;
        this.surveyor = surveyor;
        this.partitions = IntStream.range(0, changelog.partitions())
                .mapToObj(p -> new TopicPartition(changelog.topic(), p))
                .toList();
        this.consumer = new KafkaConsumer<>(clients.watchConsumer());
        consumer.assign(partitions);
    }

    /** Starts at the bookmark, or else at the end. Returns false if there was one, and it cannot be resumed from. */
    public boolean start(@Nullable Bookmark from) {
        var unused = survey();
        Map<TopicPartition, Long> ends = consumer.endOffsets(partitions, Topics.TIMEOUT);
        boolean resumes = from != null
                && from.changelog() == changelog.id().hashCode()
                && from.offsets().size() == partitions.size()
                && keepsDeletesSince(from.levelAt());
        for (TopicPartition partition : partitions) {
            offsets.add(resumes ? requireNonNull(from).offsets().get(partition.partition()) : ends.get(partition));
            consumer.seek(partition, offsets.get(partition.partition()));
        }
        levelAt = resumes ? requireNonNull(from).levelAt() : levelAt;
        return resumes || from == null;
    }

    /** The next changes of the selected keys, or none. Throws OffsetOutOfRangeException if the bookmark is of no use. */
    public List<Event> poll(Scan.Selection selection) {
        ConsumerRecords<byte[], byte[]> polled = consumer.poll(POLL);
        Survey survey = survey();
        if (!keepsDeletesSince(levelAt)) {
            throw new OffsetOutOfRangeException(
                    "The watcher has been behind for longer than deletes are kept", Map.of());
        }
        List<Event> events = new ArrayList<>();
        for (ConsumerRecord<byte[], byte[]> record : polled) {
            offsets.set(record.partition(), record.offset() + 1);
            change(record)
                    .filter(change -> selection.has(change.key()))
                    .ifPresent(change -> events.add(new Event(change, id())));
        }
        polled.nextOffsets().forEach((partition, next) -> offsets.set(partition.partition(), next.offset()));
        if (IntStream.range(0, offsets.size())
                .allMatch(p -> offsets.get(p) >= survey.changelogEnds().get(p))) {
            levelAt = Instant.now().minus(survey.at().age());
        }
        return events;
    }

    /** The bookmark after all that has been polled. */
    public String id() {
        return new Bookmark(changelog.id().hashCode(), levelAt, offsets).text();
    }

    /** Only then can a record in the changelog have lost to an earlier one. */
    public boolean sourceHasSeveralPartitions() {
        return survey().ingested().size() != 1;
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }

    /** Silence must mean that nothing has changed, so a feed that cannot know ends. */
    private Survey survey() {
        Optional<Fault> fault = surveyor.loop().fault();
        return surveyor.latest()
                .filter(survey -> !survey.at().isOlderThan(PATIENCE))
                .filter(survey -> fault.filter(found -> found.kind() == Fault.Kind.ChangelogLost)
                        .isEmpty())
                .orElseThrow(() -> new FaultException(
                        fault.orElse(new Fault(Fault.Kind.Retrying, "The store has not heard from Kafka yet."))));
    }

    private boolean keepsDeletesSince(Instant time) {
        return time.isAfter(
                Instant.now().minus(Collections.max(List.of(survey().limits().tombstoneLife(), SHORTEST_ABSENCE))));
    }

    private static Optional<Change> change(ConsumerRecord<byte[], byte[]> record) {
        try {
            return record.key() == null || Keys.isControl(record.key())
                    ? Optional.empty()
                    : Optional.of(Change.of(record));
        } catch (IllegalArgumentException notAStores) {
            return Optional.empty();
        }
    }
}

package dev.cachestore.runtime.ingest;

import static java.util.stream.Collectors.toMap;

import dev.cachestore.protocol.changelog.Changelog;
import dev.cachestore.protocol.changelog.Checkpoint;
import dev.cachestore.protocol.changelog.ContentType;
import dev.cachestore.protocol.changelog.Stamp;
import dev.cachestore.protocol.changelog.Topics;
import dev.cachestore.protocol.status.FaultException;
import dev.cachestore.runtime.codec.AutoFormat;
import dev.cachestore.runtime.config.Settings;
import dev.cachestore.runtime.loop.Moment;
import java.time.Duration;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The transactional producer, and the one transaction that it may have open. */
final class Transaction implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Transaction.class);

    /** More than the batch header, the record's framing and the stamp take together. */
    private static final int RECORD_OVERHEAD = 160;

    private final Producer<byte[], byte[]> producer;
    private final long largestRecord;
    private final Topics topics;
    private final Changelog changelog;
    private final Map<Skip, Long> committedSkips;
    private final Map<Skip, Long> skips = new EnumMap<>(Skip.class);
    private final Set<Skip> logged = EnumSet.noneOf(Skip.class);
    private final Map<TopicPartition, Checkpoint> checkpoints = new HashMap<>();
    private @Nullable Moment begunAt;
    private int records;

    Transaction(Map<String, Object> settings, Topics topics, Changelog changelog, Map<Skip, Long> committedSkips) {
        this.topics = topics;
        this.changelog = changelog;
        this.committedSkips = committedSkips;
        this.largestRecord = Stream.of("max.request.size", "buffer.memory")
                        .mapToLong(limit -> Long.parseLong(String.valueOf(settings.get(limit))))
                        .min()
                        .orElseThrow()
                - RECORD_OVERHEAD;
        this.producer = new KafkaProducer<>(settings);
        try {
            producer.initTransactions();
        } catch (KafkaException e) {
            producer.close(Duration.ZERO);
            throw e;
        }
    }

    /** A record that Kafka would refuse is judged here, because it would come back on every replay. */
    void copy(ConsumerRecord<byte[], byte[]> source) {
        begin();
        records++;
        byte[] value = source.value();
        if (source.key() == null) {
            skip(Skip.NO_KEY, source, "it has no key");
        } else if ((long) source.key().length + (value == null ? 0 : value.length) > largestRecord) {
            skip(
                    Skip.TOO_LARGE,
                    source,
                    "it is over " + largestRecord + " bytes; raise the changelog's max.message.bytes");
        } else {
            ContentType type = value == null ? ContentType.BYTES : AutoFormat.of(value);
            send(changelog.entry(
                    source.key(),
                    value,
                    new Stamp(
                            type,
                            source.partition(),
                            source.offset(),
                            source.timestamp(),
                            source.leaderEpoch().orElse(0))));
        }
    }

    void send(ProducerRecord<byte[], byte[]> record) {
        begin();
        var unused = producer.send(record); // If it fails, so does the commit.
    }

    void reach(TopicPartition partition, Checkpoint checkpoint) {
        begin();
        checkpoints.put(partition, checkpoint);
    }

    boolean isOpen() {
        return begunAt != null;
    }

    boolean isFull(Settings.Batching bounds) {
        return begunAt != null && (records >= bounds.records() || begunAt.isOlderThan(bounds.time()));
    }

    void commit(ConsumerGroupMetadata member) {
        if (!isOpen()) {
            return;
        }
        checkpoints.values().forEach(checkpoint -> send(changelog.checkpoint(checkpoint)));
        producer.sendOffsetsToTransaction(
                checkpoints.entrySet().stream()
                        .collect(toMap(
                                Map.Entry::getKey, reached -> reached.getValue().toGroupOffset())),
                member);
        // Clients carry on into a topic that was created again under the same name. Nothing of that may be committed.
        Map<String, Topics.Topic> found = topics.describe(changelog.topic(), changelog.sourceTopic());
        changelog.requireIn(found);
        changelog.sourceFault(found).ifPresent(fault -> {
            throw new FaultException(fault);
        });
        producer.commitTransaction();
        skips.forEach((reason, count) -> committedSkips.merge(reason, count, Long::sum));
        skips.clear();
        checkpoints.clear();
        records = 0;
        begunAt = null;
    }

    @Override
    public void close() {
        try {
            if (isOpen()) {
                producer.abortTransaction(); // Left open, it would hold up every reader of the changelog.
            }
        } catch (KafkaException | IllegalStateException e) {
            LOG.debug("Left for the next producer to settle", e);
        } finally {
            producer.close(Duration.ZERO);
        }
    }

    private void begin() {
        if (begunAt == null) {
            producer.beginTransaction();
            begunAt = Moment.now();
        }
    }

    private void skip(Skip reason, ConsumerRecord<byte[], byte[]> source, String why) {
        skips.merge(reason, 1L, Long::sum);
        if (logged.add(reason)) {
            LOG.warn(
                    "Skipped source record {}:{}, because {}. Others like it are only counted.",
                    source.partition(),
                    source.offset(),
                    why);
        }
    }
}

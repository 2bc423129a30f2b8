package dev.cachestore.runtime.ingest;

import static java.util.stream.Collectors.toMap;

import dev.cachestore.protocol.changelog.Changelog;
import dev.cachestore.protocol.changelog.Checkpoint;
import dev.cachestore.protocol.changelog.Topics;
import dev.cachestore.protocol.status.FaultException;
import dev.cachestore.runtime.config.Settings;
import dev.cachestore.runtime.loop.Moment;
import dev.cachestore.runtime.shaping.Skip;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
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
    static final int RECORD_OVERHEAD = 160;

    private final Producer<byte[], byte[]> producer;
    private final long largestRecord;
    private final Topics topics;
    private final Changelog changelog;
    private final Tally tally;
    private final Map<Skip, Long> skips = new EnumMap<>(Skip.class);

    private final Map<TopicPartition, Checkpoint> checkpoints = new HashMap<>();
    private @Nullable Moment begunAt;
    private int records;

    Transaction(Map<String, Object> settings, Topics topics, Changelog changelog, Tally tally) {
        this.topics = topics;
        this.changelog = changelog;
        this.tally = tally;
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

    /** The most bytes of key and value that a record may have. */
    long largestRecord() {
        return largestRecord;
    }

    void skip(Skip reason) {
        begin();
        skips.merge(reason, 1L, Long::sum);
    }

    void send(ProducerRecord<byte[], byte[]> record) {
        begin();
        records++;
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
        skips.forEach(tally::add);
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
}

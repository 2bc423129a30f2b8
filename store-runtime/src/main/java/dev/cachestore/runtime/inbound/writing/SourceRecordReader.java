package dev.cachestore.runtime.inbound.writing;

import dev.cachestore.protocol.changelog.RecordOrigin;
import dev.cachestore.protocol.changelog.TopicAdmin;
import dev.cachestore.protocol.status.Fault;
import dev.cachestore.protocol.status.FaultException;
import dev.cachestore.runtime.config.KafkaClientSettings;
import dev.cachestore.runtime.loop.MonotonicTime;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Reads single records of the source. Safe from any thread. */
final class SourceRecordReader implements AutoCloseable {
    private final KafkaClientSettings clients;
    private final String topic;
    private @Nullable KafkaConsumer<byte[], byte[]> consumer;

    SourceRecordReader(KafkaClientSettings clients, String topic) {
        this.clients = clients;
        this.topic = topic;
    }

    /** Empty if the source has dropped it. Throws a KafkaException if it cannot tell in time. */
    synchronized Optional<ConsumerRecord<byte[], byte[]>> at(RecordOrigin origin) {
        if (consumer == null) {
            consumer = new KafkaConsumer<>(clients.recordLookup());
        }
        TopicPartition partition = new TopicPartition(topic, origin.partition());
        consumer.assign(List.of(partition));
        consumer.seek(partition, origin.offset());
        try {
            for (MonotonicTime start = MonotonicTime.now(); !start.isOlderThan(TopicAdmin.TIMEOUT); ) {
                ConsumerRecords<byte[], byte[]> polled = consumer.poll(Duration.ofMillis(100));
                if (!polled.nextOffsets().isEmpty()) {
                    return polled.records(partition).stream()
                            .findFirst()
                            .filter(record -> record.offset() == origin.offset());
                }
            }
        } catch (OffsetOutOfRangeException dropped) {
            return Optional.empty();
        }
        throw new FaultException(Fault.of(new TimeoutException(), clients.brokers()));
    }

    @Override
    public synchronized void close() {
        if (consumer != null) {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }
}

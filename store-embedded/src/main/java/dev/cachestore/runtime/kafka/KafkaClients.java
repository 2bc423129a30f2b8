package dev.cachestore.runtime.kafka;

import dev.cachestore.protocol.changelog.TopicMetadataReader;
import dev.cachestore.runtime.config.KafkaClientSettings;
import java.util.Map;
import java.util.OptionalInt;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;

/** A store's way to Kafka. Each call may block, and throw a KafkaException. The caller closes the clients that it gets. */
public interface KafkaClients {
    /** What to make each client with. */
    KafkaClientSettings settings();

    TopicMetadataReader topics();

    /** Where this process is, or "". It is a new consumer's {@code client.rack}, unless its settings have one. */
    String zone();

    Consumer<byte[], byte[]> newConsumer(Map<String, Object> settings);

    Producer<byte[], byte[]> newProducer(Map<String, Object> settings);

    /** It has settled whatever transaction an earlier producer of its id left. */
    Producer<byte[], byte[]> newTransactionalProducer(Map<String, Object> settings);

    Map<TopicPartition, OffsetAndMetadata> committedOffsets(String group);

    /** How many partitions the group's members have between them. Empty during a rebalance. */
    OptionalInt assignedPartitions(String group);

    /** Takes this process out of the store's group, once its consumer is closed. */
    void leaveGroup();
}

package dev.cachestore.runtime.simulation;

import static java.util.stream.Collectors.toMap;

import dev.cachestore.protocol.changelog.Claim;
import dev.cachestore.protocol.changelog.LogEnd;
import dev.cachestore.protocol.changelog.TopicAdmin;
import dev.cachestore.protocol.changelog.TopicConfiguration;
import dev.cachestore.protocol.changelog.TopicMetadataReader;
import dev.cachestore.runtime.config.KafkaClientSettings;
import dev.cachestore.runtime.kafka.KafkaClients;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/**
 * A Kafka cluster in memory, on one thread, for putting faults at exact points between two steps of a loop. It has what
 * the store relies on: transactions, leader epochs, compaction and one consumer group. The tests on real brokers hold
 * the store to the same cases.
 */
public final class SimulatedKafka implements TopicMetadataReader {
    public final SimulatedGroup group = new SimulatedGroup();

    /** The most offsets that one poll takes from a partition. */
    public int fetchSize = 1000;

    /** A produce quota; 0 for none. */
    public long bytesPerSecond;

    /** Is given the name of each call as it begins, and may throw. A commit also gives "committed" once it has taken effect. */
    public java.util.function.Consumer<String> onCall = call -> {};

    /** While this is not null, records that are sent outside a transaction wait in it. Running one delivers it. */
    public List<Runnable> undelivered;

    final ManualTime time;

    private final Map<String, String> ids = new HashMap<>();
    private final Map<String, List<SimulatedLog>> logs = new HashMap<>();
    private final Map<String, String> config = new HashMap<>();
    private final Map<String, SimulatedProducer> producersByTransactionalId = new HashMap<>();
    private Claim claim;

    SimulatedKafka(ManualTime time) {
        this.time = time;
    }

    /** In place of any topic of that name. */
    public void createTopic(String topic, String id, int partitions) {
        ids.put(topic, id);
        logs.put(topic, new ArrayList<>());
        IntStream.range(0, partitions).forEach(partition -> addPartition(topic));
    }

    public void addPartition(String topic) {
        logs(topic).add(new SimulatedLog(new TopicPartition(topic, logs(topic).size())));
    }

    public List<SimulatedLog> logs(String topic) {
        return logs.get(topic);
    }

    /** For every topic. */
    public void configure(String name, String value) {
        config.put(name, value);
    }

    public void setClaim(Claim first) {
        claim = first;
    }

    /** The next call of this name times out. */
    public void failOnce(String name) {
        once(name, () -> {
            throw new TimeoutException(name);
        });
    }

    public void once(String name, Runnable fault) {
        onCall = call -> {
            if (call.equals(name)) {
                onCall = later -> {};
                fault.run();
            }
        };
    }

    @Override
    public Map<String, TopicAdmin.Topic> describe(String... names) {
        onCall.accept("describe");
        return Stream.of(names)
                .filter(ids::containsKey)
                .collect(toMap(
                        name -> name,
                        name -> new TopicAdmin.Topic(
                                name, ids.get(name), logs(name).size(), 1)));
    }

    @Override
    public Supplier<Map<String, TopicAdmin.Topic>> requestDescription(Map<String, String> idsByName) {
        Map<String, TopicAdmin.Topic> found = describe(idsByName.keySet().toArray(String[]::new));
        return () -> found;
    }

    @Override
    public TopicConfiguration config(String topic) {
        return new TopicConfiguration(new Config(config.entrySet().stream()
                .map(entry -> new ConfigEntry(entry.getKey(), entry.getValue()))
                .toList()));
    }

    @Override
    public Optional<Claim> claim(String topic) {
        return Optional.ofNullable(claim);
    }

    @Override
    public List<Long> startOffsets(String topic, int partitions) {
        return logs(topic).stream().limit(partitions).map(SimulatedLog::start).toList();
    }

    @Override
    public Supplier<List<LogEnd>> requestLogEnds(String topic, int partitions) {
        onCall.accept("logEnds");
        List<LogEnd> ends = logs(topic).stream()
                .limit(partitions)
                .map(log -> new LogEnd(log.end(), log.epoch()))
                .toList();
        return () -> ends;
    }

    @Override
    public Map<String, List<LogEnd>> logEnds(Map<String, Integer> partitions) {
        return new TreeMap<>(partitions)
                .entrySet().stream()
                        .collect(toMap(Map.Entry::getKey, topic -> logEnds(topic.getKey(), topic.getValue())));
    }

    SimulatedLog log(TopicPartition partition) {
        return logs(partition.topic()).get(partition.partition());
    }

    /** What Kafka does once a dead pod's session and its transaction have timed out. */
    void timeOut(String clientId) {
        producersByTransactionalId.forEach((id, producer) -> {
            if (id.endsWith("." + clientId)) {
                producer.abortOpenTransaction();
            }
        });
        group.leave(clientId);
    }

    KafkaClients clients(KafkaClientSettings settings) {
        return new KafkaClients() {
            @Override
            public String zone() {
                return "";
            }

            @Override
            public KafkaClientSettings settings() {
                return settings;
            }

            @Override
            public TopicMetadataReader topics() {
                return SimulatedKafka.this;
            }

            @Override
            public Consumer<byte[], byte[]> newConsumer(Map<String, Object> properties) {
                return new SimulatedConsumer(SimulatedKafka.this, properties);
            }

            @Override
            public Producer<byte[], byte[]> newProducer(Map<String, Object> properties) {
                return new SimulatedProducer(SimulatedKafka.this, properties);
            }

            @Override
            public Producer<byte[], byte[]> newTransactionalProducer(Map<String, Object> properties) {
                SimulatedProducer producer = new SimulatedProducer(SimulatedKafka.this, properties);
                Optional.ofNullable(
                                producersByTransactionalId.put((String) properties.get("transactional.id"), producer))
                        .ifPresent(SimulatedProducer::abortOpenTransaction);
                return producer;
            }

            @Override
            public Map<TopicPartition, OffsetAndMetadata> committedOffsets(String name) {
                onCall.accept("committedOffsets");
                return Map.copyOf(group.offsets);
            }

            @Override
            public OptionalInt assignedPartitions(String name) {
                return group.assignedPartitions();
            }

            @Override
            public void leaveGroup() {
                group.leave(settings.identity());
            }
        };
    }
}

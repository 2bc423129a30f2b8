package dev.cachestore.protocol.changelog;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicCollection;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** Blocking questions about one Kafka cluster's topics. Each fails with a KafkaException within {@link #TIMEOUT}. */
public final class Topics implements AutoCloseable {
    public static final Duration TIMEOUT = Duration.ofSeconds(5);

    private final Map<String, Object> connection;
    private final Admin admin;

    /** One that exists. A topic that is deleted and created again has another id. */
    public record Topic(String name, String id, int partitions, int replicationFactor) {}

    /** Takes the client settings that say how to reach the cluster. */
    public Topics(Map<String, Object> connection) {
        this.connection = Map.copyOf(connection);
        Map<String, Object> settings = connection();
        settings.put(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, (int) TIMEOUT.toMillis());
        // Shorter than the whole call, so that a silent broker leaves time to ask another.
        settings.put(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, (int) TIMEOUT.toMillis() * 3 / 5);
        this.admin = Admin.create(settings);
    }

    /** Waits for an admin call, which its own timeout bounds, and throws what it threw. */
    public static <T> T result(KafkaFuture<T> call) {
        try {
            return call.get();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof KafkaException known ? known : new KafkaException(e.getCause());
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    public Admin admin() {
        return admin;
    }

    /** A copy of the settings that reach this cluster, to make another client from. */
    public Map<String, Object> connection() {
        return new HashMap<>(connection);
    }

    /** Those of the named topics that exist. */
    public Map<String, Topic> describe(String... names) {
        Map<String, Topic> found = new HashMap<>();
        admin.describeTopics(List.of(names)).topicNameValues().forEach((name, call) -> {
            try {
                TopicDescription topic = result(call);
                int copies = topic.partitions().get(0).replicas().size();
                found.put(
                        name,
                        new Topic(
                                name,
                                topic.topicId().toString(),
                                topic.partitions().size(),
                                copies));
            } catch (UnknownTopicOrPartitionException absent) {
                // Left out of the answer.
            }
        });
        return found;
    }

    /** Returns once it is no longer listed: until then, it could be opened again only to be lost. */
    public void delete(Topic topic) {
        result(admin.deleteTopics(TopicCollection.ofTopicIds(List.of(Uuid.fromString(topic.id()))))
                .all());
        awaitListing(topic.name(), listed -> listed == null || !listed.id().equals(topic.id()), "deleted");
    }

    /** Brokers hear of a change a while after the controller has made it. Returns what they then list. */
    @Nullable
    Topic awaitListing(String name, Predicate<@Nullable Topic> showsIt, String change) {
        long deadline = System.nanoTime() + TIMEOUT.toNanos();
        while (System.nanoTime() - deadline < 0) {
            Topic listed = describe(name).get(name);
            if (showsIt.test(listed)) {
                return listed;
            }
            LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
        }
        throw new KafkaException("topic %s was %s, but the brokers do not show that yet".formatted(name, change));
    }

    /** By partition, the offset after the last record, counting those of open transactions. */
    public List<Long> ends(String topic, int partitions) {
        return offsets(topic, partitions, OffsetSpec.latest());
    }

    public List<Long> starts(String topic, int partitions) {
        return offsets(topic, partitions, OffsetSpec.earliest());
    }

    public Config config(String topic) {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        return requireNonNull(
                result(admin.describeConfigs(List.of(resource)).all()).get(resource));
    }

    private List<Long> offsets(String topic, int partitions, OffsetSpec which) {
        List<TopicPartition> all = IntStream.range(0, partitions)
                .mapToObj(p -> new TopicPartition(topic, p))
                .toList();
        ListOffsetsResult answer = admin.listOffsets(all.stream().collect(toMap(p -> p, p -> which)));
        return all.stream().map(p -> result(answer.partitionResult(p)).offset()).toList();
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }
}

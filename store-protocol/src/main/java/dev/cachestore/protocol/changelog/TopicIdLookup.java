package dev.cachestore.protocol.changelog;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicCollection;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicIdException;

/**
 * Describes topics by their ids. That takes Kafka's client one request, where names take two. Brokers before 3.1, and
 * some services, cannot answer it. Safe from any thread.
 */
final class TopicIdLookup {
    private static final Duration TRY_AGAIN_AFTER = Duration.ofMinutes(10);

    private final Function<TopicCollection.TopicIdCollection, Collection<TopicDescription>> brokers;

    private volatile boolean hasAnswered;
    private volatile OptionalLong failedAt = OptionalLong.empty();

    TopicIdLookup(Function<TopicCollection.TopicIdCollection, Collection<TopicDescription>> brokers) {
        this.brokers = brokers;
    }

    /** Empty unless every name still has its id. Only a lookup by name can then tell what is wrong. */
    Optional<Map<String, TopicAdmin.Topic>> describe(Map<String, String> idsByName) {
        if (idsByName.containsValue(TopicAdmin.NO_ID)
                || failedAt.stream().anyMatch(at -> System.nanoTime() - at < TRY_AGAIN_AFTER.toNanos())) {
            return Optional.empty();
        }
        try {
            Map<String, TopicAdmin.Topic> found = new HashMap<>();
            brokers.apply(TopicCollection.ofTopicIds(
                            idsByName.values().stream().map(Uuid::fromString).toList()))
                    .forEach(topic -> found.put(topic.name(), TopicAdmin.Topic.of(topic)));
            hasAnswered = true;
            return Optional.of(found).filter(all -> all.keySet().equals(idsByName.keySet()));
        } catch (UnknownTopicIdException | TopicAuthorizationException goneOrHidden) {
            return Optional.empty();
        } catch (KafkaException e) {
            // If it has worked before, the cluster is away, and asking by name would only double the wait.
            if (e instanceof InterruptException || (hasAnswered && e instanceof TimeoutException)) {
                throw e;
            }
            failedAt = OptionalLong.of(System.nanoTime());
            return Optional.empty();
        }
    }
}

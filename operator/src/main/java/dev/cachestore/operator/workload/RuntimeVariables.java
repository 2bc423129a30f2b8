package dev.cachestore.operator.workload;

import static java.util.stream.Collectors.joining;

import dev.cachestore.crds.KafkaSpec;
import dev.cachestore.operator.model.Store;
import java.util.Map;
import java.util.TreeMap;

/** A store's spec, as the runtime's variables. What can change without a restart is in the placement instead. */
public final class RuntimeVariables {
    private RuntimeVariables() {}

    public static Map<String, String> of(Store store) {
        KafkaSpec kafka = store.spec().kafka();
        Map<String, String> variables = new TreeMap<>(Map.of(
                "STORE_ID", store.name(),
                "SOURCE_TOPIC", store.spec().source().topic(),
                "CHANGELOG_TOPIC", store.changelogTopic(),
                "KAFKA_BROKERS", kafka.bootstrapServers(),
                "KAFKA_CONSUMER_PROPERTIES", pairs(kafka.consumerProperties()),
                "KAFKA_PRODUCER_PROPERTIES", pairs(kafka.producerProperties()),
                "KAFKA_CHANGELOG_PROPERTIES", pairs(kafka.changelogProperties()),
                "HTTP_CACHE_MAX_AGE_SECONDS",
                        store.spec().http().cacheMaxAgeSeconds().toString(),
                "WAIT_FOR_REPLICAS", "true"));
        variables.values().removeIf(String::isEmpty);
        return variables;
    }

    private static String pairs(Map<String, String> properties) {
        return new TreeMap<>(properties)
                .entrySet().stream()
                        .map(pair -> pair.getKey() + "=" + pair.getValue())
                        .collect(joining(","));
    }
}

package dev.cachestore.operator.workload;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.cachestore.crds.HttpSpec;
import dev.cachestore.crds.KafkaSpec;
import dev.cachestore.crds.SourceSpec;
import dev.cachestore.crds.StorageSpec;
import dev.cachestore.operator.model.StoreVersion;
import dev.cachestore.operator.model.VersionHash;
import dev.cachestore.protocol.changelog.DataSettings;
import java.util.Map;
import java.util.TreeMap;

/** A store's spec, as the runtime's variables. What can change without a restart is in the placement instead. */
public final class RuntimeVariables {
    private RuntimeVariables() {}

    public static Map<String, String> of(StoreVersion store) {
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
        DataSettings dataSettings = VersionHash.dataSettings(store.spec());
        SourceSpec source = store.spec().source();
        variables.putAll(Map.of(
                "KEY_FORMAT",
                dataSettings.keyFormat(),
                "VALUE_FORMAT",
                dataSettings.valueFormat(),
                "SCHEMA_REGISTRY_URL",
                source.schemaRegistry().url(),
                "SCHEMAS",
                String.join(",", dataSettings.schemas()),
                "FILTER",
                dataSettings.filter(),
                "TRANSFORM",
                dataSettings.transform(),
                "ON_INVALID",
                source.onInvalid().name(),
                "DEAD_LETTER_TOPIC",
                source.deadLetterTopic()));
        HttpSpec http = store.spec().http();
        variables.putAll(Map.of(
                "HTTP_PATHS",
                String.join(",", http.paths()),
                "HTTP_WRITES",
                http.writes().toString(),
                "HTTP_KEY_FIELD",
                http.keyField()));
        StorageSpec storage = store.spec().storage();
        if (storage.type() == StorageSpec.Type.Redis) {
            variables.putAll(Map.of(
                    "STORAGE_TYPE",
                    storage.type().name(),
                    "STORAGE_URL",
                    requireNonNullElse(storage.url(), ""),
                    "STORAGE_PREFIX",
                    storage.prefix()));
        }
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

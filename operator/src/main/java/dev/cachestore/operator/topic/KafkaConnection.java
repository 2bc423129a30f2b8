package dev.cachestore.operator.topic;

import dev.cachestore.protocol.security.KafkaSecurity;
import java.util.HashMap;
import java.util.Map;

/** A Kafka cluster, and who the operator is to it. Stores with equal ones share a client. */
public record KafkaConnection(String brokers, KafkaSecurity security) {
    Map<String, Object> clientSettings() {
        Map<String, Object> settings = new HashMap<>(security.clientSettings());
        settings.putAll(Map.of(
                "bootstrap.servers",
                brokers,
                "client.id",
                "cachestore-operator",
                "metric.reporters",
                "",
                "enable.metrics.push",
                false));
        return settings;
    }
}

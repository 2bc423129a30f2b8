package dev.cachestore.runtime.config;

/** Every setting, by its environment variable and its key in a YAML file. A test holds the manual to this list. */
public enum Variable {
    STORE_ID("name"),
    SOURCE_TOPIC("source.topic"),
    CHANGELOG_TOPIC("changelog.topic"),
    KAFKA_BROKERS("kafka.bootstrapServers"),
    CHANGELOG_PARTITIONS("changelog.partitions"),
    KEY_FORMAT("source.keyFormat"),
    VALUE_FORMAT("source.valueFormat"),
    SCHEMAS("source.schemas"),
    FILTER("source.filter"),
    TRANSFORM("source.transform"),
    ON_INVALID("source.onInvalid"),
    DEAD_LETTER_TOPIC("source.deadLetterTopic"),
    SCHEMA_REGISTRY_URL("source.schemaRegistry.url"),
    SCHEMA_REGISTRY_USERNAME("source.schemaRegistry.username"),
    SCHEMA_REGISTRY_PASSWORD("source.schemaRegistry.password"),
    SCHEMA_REGISTRY_TLS_CA("source.schemaRegistry.tls.ca"),
    SCHEMA_REGISTRY_TLS_CERTIFICATE("source.schemaRegistry.tls.certificate"),
    SCHEMA_REGISTRY_TLS_KEY("source.schemaRegistry.tls.key"),
    KAFKA_TLS("kafka.tls"),
    KAFKA_TLS_CA("kafka.tls.ca"),
    KAFKA_TLS_CERTIFICATE("kafka.tls.certificate"),
    KAFKA_TLS_KEY("kafka.tls.key"),
    KAFKA_SASL_MECHANISM("kafka.sasl.mechanism"),
    KAFKA_SASL_USERNAME("kafka.sasl.username"),
    KAFKA_SASL_PASSWORD("kafka.sasl.password"),
    KAFKA_CONSUMER_PROPERTIES("kafka.consumerProperties"),
    KAFKA_PRODUCER_PROPERTIES("kafka.producerProperties"),
    KAFKA_CHANGELOG_PROPERTIES("kafka.changelogProperties"),
    STORAGE_TYPE("storage.type"),
    STORAGE_URL("storage.url"),
    STORAGE_PREFIX("storage.prefix"),
    STORAGE_USERNAME("storage.username"),
    STORAGE_PASSWORD("storage.password"),
    STORAGE_TLS_CA("storage.tls.ca"),
    STORAGE_TLS_CERTIFICATE("storage.tls.certificate"),
    STORAGE_TLS_KEY("storage.tls.key"),
    INITIAL_CAPACITY("storage.initialCapacity"),
    PARTITIONS("partitions"),
    PARTITIONS_REPLICA("partitionsReplica"),
    USE_REPLICA_ONLY("useReplicaOnly"),
    USE_PROCESSING_ONLY("useProcessingOnly"),
    WAIT_FOR_REPLICAS("waitForReplicas"),
    PLACEMENT_FILE("placementFile"),
    AUTO_FLUSH_COUNT("autoFlush.count"),
    AUTO_FLUSH_SECONDS("autoFlush.seconds"),
    READER_POOL_SIZE("readerPoolSize"),
    INNER_BUFFER("innerBuffer"),
    HTTP_CACHE_MAX_AGE_SECONDS("http.cacheMaxAgeSeconds"),
    HTTP_PATHS("http.paths"),
    HTTP_WRITES("http.writes"),
    HTTP_KEY_FIELD("http.keyField"),
    HTTP_READ_TOKEN_FILE("http.readTokenFile"),
    HTTP_WRITE_TOKEN_FILE("http.writeTokenFile"),
    HTTP_HOST("http.host"),
    HTTP_PORT("http.port"),
    ADMIN_PORT("http.adminPort"),
    HTTP_DRAIN_SECONDS("http.drainSeconds"),
    POD_NAME("pod.name"),
    POD_NAMESPACE("pod.namespace");

    private final String key;

    Variable(String key) {
        this.key = key;
    }

    /** Its path in a YAML file. */
    public String key() {
        return key;
    }

    /** Whether all the stores of a process share it. */
    public boolean isOfTheProcess() {
        return switch (this) {
            case HTTP_HOST, HTTP_PORT, ADMIN_PORT, HTTP_DRAIN_SECONDS, POD_NAME, POD_NAMESPACE -> true;
            default -> false;
        };
    }
}

package dev.cachestore.bench.report;

/** Whom or what a figure is of. */
public enum Subject {
    STORE("CacheStore"),
    TABLE("CacheStore, the table alone"),
    FORWARDED("CacheStore, forwarded"),
    INGESTING("CacheStore, during a full-speed ingest"),
    INGESTING_GENTLY("CacheStore, during a full-speed ingest, at a fifth of the reads"),
    CONSUMER("Floor: a consumer that discards"),
    COPY_LOOP("Floor: a transactional copy loop"),
    HANDLER("Floor: a constant Vert.x handler"),
    TWO_HOPS("A plain two-hop loop"),
    HASH_MAP("ConcurrentHashMap"),
    STREAMS_MEMORY("Kafka Streams, in memory"),
    STREAMS_ROCKSDB("Kafka Streams, RocksDB"),
    KCACHE("kcache"),
    STREEX("streex"),
    SAME_KEYS("The keys"),
    TEN_TIMES("Ten times the keys"),
    FRESH("Fresh"),
    OVERWRITTEN("At its largest, over ten overwrites"),
    PLAIN("Plain"),
    AVRO("Avro"),
    JSON("As JSON"),
    DEBEZIUM("With the envelope"),
    SHIPPED("As shipped"),
    ARCHIVED("With class-data sharing"),
    AOT("With an AOT cache"),
    LIMIT("Its memory limit"),
    PEAK("Peak resident"),
    IN_MEMORY("In memory"),
    ON_DISK("On disk"),
    ON_DISK_TEN_TIMES("On disk, ten times the keys"),
    UNCACHED("On disk, ten times the keys, in 512Mi"),
    TENFOLD("24 times the keys"),
    TENFOLD_UNCACHED("On disk, 24 times the keys, in 512Mi"),
    LOADING("In 512Mi, loading"),
    SERVING("In 512Mi, under reads and an export"),
    UNLIMITED("With no limit, under reads"),
    EMPTY("An empty store"),
    SINGLE_READ("A single read"),
    PAGE("A page of 100 keys"),
    NO_INDEX("With no index"),
    ONE_INDEX("With one index");

    final String label;

    Subject(String label) {
        this.label = label;
    }
}

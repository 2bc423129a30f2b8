package dev.cachestore.protocol.changelog;

import java.time.Duration;
import java.util.Optional;
import org.apache.kafka.common.config.TopicConfig;

/** The settings that a changelog gets unless its store names them. A store can do without each, and least easily without the last. */
public enum DefaultTopicSetting {
    /** The newest segment is never compacted, and every load reads all of it. */
    SEGMENT_BYTES(TopicConfig.SEGMENT_BYTES_CONFIG, 64 << 20),

    MAX_MESSAGE_BYTES(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, DesiredChangelog.DEFAULT_MAX_MESSAGE_BYTES),

    /**
     * A record that loses to an earlier one would be the one that compaction keeps, so holders append the winner
     * again. This is how long they have to do it.
     */
    MIN_COMPACTION_LAG(
            TopicConfig.MIN_COMPACTION_LAG_MS_CONFIG, Duration.ofHours(1).toMillis());

    /** The cost of a changelog whose settings cannot be read. */
    public static final String UNKNOWN_COST =
            "The changelog's settings cannot be read, so the store cannot check that it has cleanup.policy=compact and a min.compaction.lag.ms, and a pod that has been out of touch for an hour loads again. To have it check, allow DescribeConfigs on the topic.";

    private final String key;
    private final long value;

    DefaultTopicSetting(String key, long value) {
        this.key = key;
        this.value = value;
    }

    public String key() {
        return key;
    }

    long value() {
        return value;
    }

    /** What it costs that a changelog has these settings in place of this one. Empty if they are as good. */
    public Optional<String> costIn(TopicConfiguration actual) {
        return Optional.ofNullable(
                switch (this) {
                    case SEGMENT_BYTES ->
                        actual.number(key).orElse(Long.MAX_VALUE) <= value
                                ? null
                                : "The changelog lacks segment.bytes=%d, so more of it stays uncompacted, and loads take longer."
                                        .formatted(value);
                    case MAX_MESSAGE_BYTES ->
                        actual.maxMessageBytes() >= value
                                ? null
                                : "The changelog lacks max.message.bytes=%d, so a record of over %d bytes is left out as bad."
                                        .formatted(value, actual.maxMessageBytes());
                    case MIN_COMPACTION_LAG ->
                        actual.compactionLag().toMillis() >= value
                                ? null
                                : "The changelog lacks min.compaction.lag.ms=%d. If a key is written to two source partitions, or just as its ttl ends, and then no pod holds it, compaction may keep the older record."
                                        .formatted(value);
                });
    }
}

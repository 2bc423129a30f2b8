package dev.cachestore.runtime.kafka;

import dev.cachestore.protocol.changelog.Changelog;
import dev.cachestore.protocol.changelog.DataSettings;
import dev.cachestore.protocol.changelog.TopicMetadataReader;
import dev.cachestore.protocol.settings.Settings;
import dev.cachestore.runtime.expiry.Expiry;
import dev.cachestore.runtime.loop.RetryLoop;
import dev.cachestore.runtime.loop.TimeSource;

/** What the loops of one store are given: its open changelog, and all their ways to the outside. */
public record StoreContext(Changelog changelog, KafkaClients kafka, TimeSource clock, Expiry expiry) {
    /** The ttl is the claim's, so every process that opens the changelog has the same. */
    public StoreContext(Changelog changelog, KafkaClients kafka, TimeSource clock) {
        this(
                changelog,
                kafka,
                clock,
                new Expiry(DataSettings.of(changelog.claim()).get(Settings.TTL), clock));
    }

    public TopicMetadataReader topics() {
        return kafka.topics();
    }

    /** One that has not been started. */
    public RetryLoop newLoop(String name, RetryLoop.Task task) {
        return new RetryLoop(name, kafka.settings().brokers(), clock, task);
    }
}

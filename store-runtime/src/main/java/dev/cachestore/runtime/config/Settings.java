package dev.cachestore.runtime.config;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Everything that the process is told, checked.
 *
 * @param pod this process's name in a placement file
 * @param identity its name towards Kafka, which no other running process of the store may have
 * @param changelogPartitions null to take the changelog's own count, or else the source's
 * @param warnings settings that were accepted but have no effect
 */
public record Settings(
        String store,
        String pod,
        String identity,
        String sourceTopic,
        String changelogTopic,
        @Nullable Integer changelogPartitions,
        Holding holding,
        Batching batching,
        ClientSettings kafka,
        Listeners listeners,
        List<String> warnings) {

    /**
     * What this process holds and does. With no placement file and no partitions named, it holds them all.
     *
     * @param initialCapacity how many keys to make room for, over all partitions held
     */
    public record Holding(
            @Nullable Path placementFile,
            Set<Integer> primary,
            Set<Integer> replicas,
            boolean replicaOnly,
            boolean processingOnly,
            boolean waitForReplicas,
            int initialCapacity) {}

    /** Upper bounds on one ingest transaction. */
    public record Batching(int records, Duration time) {}

    /** The two ports. {@code drain} is how long reads are still served after the signal to stop. */
    public record Listeners(String host, int port, int adminPort, Duration cacheMaxAge, Duration drain) {}

    /** Throws a {@link SettingsException} at the first mistake. */
    public static Settings from(Map<String, String> variables) {
        return new SettingsReader(new Variables(variables)).read();
    }
}
